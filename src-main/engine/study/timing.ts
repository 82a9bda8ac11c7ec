/** How long a study would take, from a few of its replicates. */
import { estimatorsOf, seriesOf, type ReplicateSeries } from '@shared/settings/study-work'
import { mean } from '@shared/statistics'
import { runReplicates } from './replicates'
import type { Study } from './simulate'

/** The first fits of a thread are up to a hundred times slower, until its code has been compiled. */
const WARM_UP_MILLISECONDS = 400
const TIMING_MILLISECONDS = 400
const MAX_TIMED_SERIES = 12
/** Steps of the golden ratio spread a sample over every axis of a grid, as equal steps would not. */
const GOLDEN_RATIO = 0.618034

/** Milliseconds a replicate, over at least one and about `least` milliseconds. */
function timeSeries(study: Study, series: ReplicateSeries, min: number): number {
  const started = performance.now()
  for (let done = 0, count = 1; ; count *= 2) {
    runReplicates(study, series, done, count)
    done += count
    const elapsed = performance.now() - started
    if (elapsed >= min * 0.7) return elapsed / done
  }
}

let warmedFor = ''

/** Once in a thread for each set of estimators. Calibration would only repeat the same fit. */
export function warmUp(study: Study, series: ReplicateSeries): void {
  const estimators = estimatorsOf(study.design).map((estimator) => ({ ...estimator, calibrate: false }))
  const key = JSON.stringify([series.truth.kind, estimators])
  if (key !== warmedFor)
    timeSeries({ ...study, design: { ...study.design, estimators } }, series, WARM_UP_MILLISECONDS)
  warmedFor = key
}

function secondsFor(study: Study, all: ReplicateSeries[]): number {
  if (all.length === 0) return 0
  const sample =
    all.length <= MAX_TIMED_SERIES
      ? all.toReversed()
      : Array.from(
          { length: MAX_TIMED_SERIES },
          (_, k) => all[Math.floor((((k + 1) * GOLDEN_RATIO) % 1) * all.length)],
        )
  const times: number[] = []
  const deadline = performance.now() + 5 * TIMING_MILLISECONDS
  for (const series of sample) {
    times.push(timeSeries(study, series, TIMING_MILLISECONDS / sample.length))
    if (performance.now() > deadline) break
  }
  return (mean(times) * all.length * all[0].replicates) / 1000
}

/** How long the whole study would take on one thread. */
export function estimateSeconds(study: Study): number {
  const series = seriesOf(study.design)
  warmUp(study, series[0])
  const [grid, nulls] = [false, true].map((wanted) => series.filter(({ isNull }) => isNull === wanted))
  return secondsFor(study, grid) + secondsFor(study, nulls)
}
