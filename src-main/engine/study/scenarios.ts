/** From a study's tallies to the summaries that its design asks for. */
import type { EstimatorSummary, ScenarioSummary } from '@shared/runs/study/schema'
import { countScenarios, type Estimator, type StudyDesign } from '@shared/settings/study'
import { estimatorNames, estimatorsOf, measures, nullKey } from '@shared/settings/study-work'
import { errorOfShare, powerAgainst } from './power'
import type { ScenarioTally } from './summary'

function summariseEstimator(
  design: StudyDesign,
  { calibrate }: Estimator,
  tally: ScenarioTally,
  nulls: ScenarioTally | undefined,
): EstimatorSummary {
  const summary = tally.summary()
  const { errors } = summary
  const { all, seconds } = tally.sums
  const setShare = (key: 'coverage' | 'power', count: number): void => {
    const share = all.count > 0 ? count / all.count : null
    summary[key] = share
    errors[key] = errorOfShare(share, all.count)
  }
  if (measures(design, 'coverage')) setShare('coverage', tally.counts.covered)
  if (measures(design, 'power') && calibrate) setShare('power', tally.counts.rejected)
  if (nulls && !calibrate) {
    const { power, error, criticalValue } = powerAgainst([...nulls.ratios], [...tally.ratios])
    const { replicates, failed, failures } = nulls.summary()
    summary.power = power
    errors.power = error
    summary.critical = { value: criticalValue, replicates, failed, failures }
  }
  if (measures(design, 'time')) {
    summary.secondsPerFit = seconds.mean
    errors.secondsPerFit = seconds.errorOfMean
  }
  return summary
}

/** `tallies` are by series, then estimator. */
export function summariseScenarios(design: StudyDesign, tallies: ScenarioTally[][]): ScenarioSummary[] {
  const estimators = estimatorsOf(design)
  const names = estimatorNames(design)
  const gridSize = countScenarios(design)
  const nulls = new Map(tallies.slice(gridSize).map((series) => [nullKey(series[0].truth), series]))
  return tallies.slice(0, gridSize).map((series) => {
    const { truth } = series[0]
    const atZero = nulls.get(nullKey(truth))
    const summaries = series.map((tally, position) => {
      const summary = summariseEstimator(design, estimators[position], tally, atZero?.[position])
      if (position > 0) {
        summary.difference = tally.sums.difference.mean
        summary.errors.difference = tally.sums.difference.errorOfMean
      }
      return summary
    })
    const named = summaries.map((summary, position) => ({ name: names[position], ...summary }))
    return { truth, ...summaries[0], ...(design.estimators && { estimators: named }) }
  })
}

export function countFinished(tallies: ScenarioTally[][]): number {
  return tallies.flat().reduce((sum, { sums, counts }) => sum + sums.all.count + counts.failed, 0)
}
