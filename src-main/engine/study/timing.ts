/** How long a study would take, from a few of its replicates. */
import type { Estimator } from '@shared/settings/study'
import { estimatorsOf, fitsStateSpace, seriesOf, type ReplicateSeries } from '@shared/settings/study-work'
import { mean, sum } from '@shared/statistics'
import { InputError } from '@shared/stock/messages'
import { calibrateFit } from '../inference/calibration'
import { runReplicates } from './replicates'
import { simulatorOf, type Study } from './simulate'

/** The first fits of a thread are up to a hundred times slower, until its code has been compiled. */
const WARM_UP_MILLISECONDS = 400
/** To spend on timing, and the most to begin another scenario after. One state-space fit would fill the first. */
const BUDGETS = { usual: { aim: 400, limit: 2000 }, stateSpace: { aim: 2500, limit: 3000 } }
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
  const { aim, limit } = BUDGETS[fitsStateSpace(study.design) ? 'stateSpace' : 'usual']
  const deadline = performance.now() + limit
  for (const series of sample) {
    times.push(timeSeries(study, series, aim / sample.length))
    if (performance.now() > deadline) break
  }
  return (mean(times) * all.length * all[0].replicates) / 1000
}

class Timed extends Error {}

/** A state-space calibration is too long to wait for, so its time is forecast from its first refits. */
function calibrationSeconds(
  { design, basis }: Study,
  series: ReplicateSeries,
  { model, calibrate }: Estimator,
): number {
  const started = performance.now()
  let first: { at: number; share: number } | undefined
  let forecast = 0
  const onProgress = (share: number): void => {
    const now = performance.now()
    first ??= { at: now, share }
    if (now - first.at < BUDGETS.stateSpace.aim) return
    forecast = ((1 - share) * (now - first.at)) / (share - first.share)
    throw new Timed()
  }
  try {
    const replicates = typeof calibrate === 'number' ? calibrate : undefined
    calibrateFit(simulatorOf(series, design.seed, basis)(0).modelOf(model), {
      seed: design.seed,
      replicates,
      onProgress,
    })
  } catch (error) {
    if (!(error instanceof Timed || error instanceof InputError)) throw error
  }
  return (performance.now() - started + forecast) / 1000
}

/** How long the whole study would take on one thread. */
export function estimateSeconds(study: Study): number {
  const series = seriesOf(study.design)
  warmUp(study, series[0])
  const [grid, nulls] = [false, true].map((wanted) => series.filter(({ isNull }) => isNull === wanted))
  const all = estimatorsOf(study.design)
  const slow = all.filter(({ model, calibrate }) => calibrate && model.family === 'state-space')
  const estimators = all.map((one) => (slow.includes(one) ? { ...one, calibrate: false } : one))
  const quick = { ...study, design: { ...study.design, estimators } }
  const calibrating = sum(slow.map((one) => calibrationSeconds(study, grid[grid.length >> 1], one)))
  return (
    secondsFor(quick, grid) + secondsFor(quick, nulls) + calibrating * grid.length * study.design.replicates
  )
}
