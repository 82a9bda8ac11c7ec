/** From simulated scores to the chance of detection, and from a curve of those to the least effort that does. */
import type { PowerCurve, PowerPoint } from '@shared/runs/plan/schema'
import { ENOUGH_POWER, MONTE_CARLO_ERRORS } from '@shared/settings/plan'
import { ascending, quantile } from '@shared/statistics'
import { SIZE } from '../inference/calibration/calibrator'
import { comparableScores, type PowerReplicate } from '../inference/calibration/power'

export function powerOf(replicates: PowerReplicate[]): { power: number; error: number } {
  const { observed: scores, simulated } = comparableScores(replicates)
  const nulls = ascending(simulated)

  const powerAt = (level: number): number => {
    const critical = quantile(nulls, level)
    return scores.filter((score) => score > critical).length / scores.length
  }
  const power = powerAt(1 - SIZE)
  // The critical value is itself simulated: its level is known only to a binomial error.
  const reach = MONTE_CARLO_ERRORS * Math.sqrt((SIZE * (1 - SIZE)) / nulls.length)
  const fromCritical = (powerAt(1 - SIZE - reach) - powerAt(1 - SIZE + reach)) / (2 * MONTE_CARLO_ERRORS)
  // Agresti and Coull's share, so that none or all is not taken for certain.
  const share = (power * scores.length + 2) / (scores.length + 4)
  return { power, error: Math.hypot(Math.sqrt((share * (1 - share)) / scores.length), fromCritical) }
}

/** Where the curve, moved by some standard errors, first reaches 80%. It is straight between its points. */
function crossing(points: PowerPoint[], errors: number): number | null {
  const known = points.flatMap(({ value, power, error }) =>
    power === null || error === null ? [] : { value, excess: power + errors * error - ENOUGH_POWER },
  )
  const k = known.findIndex(({ excess }) => excess >= 0)
  if (k <= 0) return k === 0 ? known[0].value : null
  const [short, enough] = [known[k - 1], known[k]]
  return enough.value - ((enough.value - short.value) * enough.excess) / (enough.excess - short.excess)
}

export function curveOf(points: PowerPoint[], round = (value: number): number => value): PowerCurve {
  const [least, soonest, latest] = [0, MONTE_CARLO_ERRORS, -MONTE_CARLO_ERRORS].map((errors) => {
    const value = crossing(points, errors)
    return value === null ? null : round(value)
  })
  return { points, least, leastRange: [soonest, latest] }
}
