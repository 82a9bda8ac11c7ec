/** What a plan can claim once its Monte Carlo error is allowed for. Every claim rests on the 95% band. */
import type { PowerCurve, PowerPoint } from '../schema'
import { ENOUGH_POWER, MONTE_CARLO_ERRORS } from '../../../settings/plan'
import { NO_VALUE } from '../../../numbers'

export function bandOf({ power, error }: PowerPoint): [low: number, high: number] | null {
  if (power === null || error === null) return null
  const margin = MONTE_CARLO_ERRORS * error
  return [Math.max(power - margin, 0), Math.min(power + margin, 1)]
}

/** A simulation cannot show that something always or never happens. */
export function chance(power: number | null): string {
  if (power === null) return NO_VALUE
  if (power > 0.99) return 'over 99%'
  return power < 0.01 ? 'under 1%' : `${Math.round(100 * power)}%`
}

/** Rounded outward, so that a band that holds 80% is seen to. */
export function describeBand(point: PowerPoint): string | undefined {
  const band = bandOf(point)
  return band ? `Monte Carlo range ${Math.floor(100 * band[0])}% to ${Math.ceil(100 * band[1])}%` : undefined
}

export function standingOf(point: PowerPoint): 'enough' | 'short' | 'open' {
  const [low, high] = bandOf(point) ?? [0, 1]
  if (low >= ENOUGH_POWER) return 'enough'
  return high < ENOUGH_POWER ? 'short' : 'open'
}

/** Whether a curve is surely at 80% from its start, surely gets there, may get there, or surely does not. */
export function reachOf({
  points,
  leastRange: [soonest, latest],
}: PowerCurve): 'start' | 'sure' | 'open' | 'never' {
  if (latest !== null) return latest === points[0].value ? 'start' : 'sure'
  return soonest === null ? 'never' : 'open'
}

/** The point that speaks for a curve that is not sure to reach 80%: the last that may, or else the last of all. */
export function lastOf({ points }: PowerCurve): PowerPoint {
  const known = points.filter(({ power }) => power !== null)
  return known.findLast((point) => standingOf(point) === 'open') ?? known.at(-1) ?? points[0]
}

/** The replicates at which a point's band would clear 80%, if its chance stayed put. At least four times as many. */
export function replicatesToSettle({ power, error }: PowerPoint, replicates: number): number {
  const shrink = (MONTE_CARLO_ERRORS * (error ?? 1)) / Math.abs((power ?? ENOUGH_POWER) - ENOUGH_POWER)
  return 100 * Math.ceil((replicates * Math.max(shrink ** 2, 4)) / 100)
}
