/** The profile likelihood of τ, and its textbook 95% limits. */
import type { Interval, ProfilePoint } from '@shared/results/fit'
import { BOUNDS } from '@shared/settings/parameters'
import { PROFILE_CUTOFF } from '@shared/settings/model'
import { maximiseLikelihood, DEFAULT_OPTIMISERS, type LocalOptimum } from '../laplace/maximise'
import type { Likelihood, Optima } from '../models/model'

/** Past this, or this many times an estimate above 1, the data are taken to set no upper limit. */
export const MAX_PROFILE_TAU = 10
/** The scan goes on until the deviance is this far up, so that a second peak near the cutoff is not missed. */
export const SCAN_DEVIANCE = 10
/** A limit is interpolated once it is bracketed this closely. */
const BRACKET = 5e-4
/** The deviance by which a refit must beat the fit to count. */
const HIGHER_BY = 0.01
/** The scan gives up after this many refits in a row have failed. */
const MAX_FAILURES = 3

export interface Profile {
  points: ProfilePoint[]
  interval: Interval
  /** False if a refit failed, so that the limits may be wrong. */
  complete: boolean
  /** If there is no upper limit: the last τ within the cutoff, and why the profile ends there. */
  open: { reached: number; why: 'flat' | 'failed' | 'improper' } | null
  /** A refit that beat the fit itself, which is then only a local peak. */
  higher: { tau: number; gain: number } | null
}

/** The values of τ to profile, from its bound upward. `bestTau` is one of them. */
function gridThrough(bestTau: number): number[] {
  const spacing = Math.max(bestTau / 10, 0.004)
  const grid = [bestTau]
  for (let tau = bestTau - spacing; tau > 2 * BOUNDS.tau; tau -= spacing) grid.unshift(tau)
  for (let tau = bestTau; tau < MAX_PROFILE_TAU * Math.max(bestTau, 1);) {
    tau += Math.max(spacing, tau / 10)
    grid.push(tau)
  }
  return grid
}

/** Refits with τ held at each point of a grid, outward from every peak that comes near the best. The highest count. */
export function scanTau(
  likelihood: Likelihood,
  { best, atBound, rivals = [] }: Optima,
  onRefit?: () => void,
): LocalOptimum[] {
  const bestTau = likelihood.tauAt(best.values)
  const grid = gridThrough(bestTau)
  const scan = grid.map((tau): LocalOptimum | undefined => (tau === bestTau ? best : undefined))
  const refitAt = (point: number, from: LocalOptimum): LocalOptimum => {
    const optimum = refit(likelihood, from, grid[point])
    onRefit?.()
    const known = scan[point]
    if (!known || (known !== best && optimum.logLik > known.logLik)) scan[point] = optimum
    return optimum
  }
  for (const optimum of [best, ...rivals.filter((rival) => deviance(best, rival) < SCAN_DEVIANCE)]) {
    const optimumTau = likelihood.tauAt(optimum.values)
    for (let last = optimum, point = grid.findLastIndex((tau) => tau < optimumTau); point >= 0; point--) {
      const next = refitAt(point, last)
      if (isTelling(best, next)) last = next
    }
    let [last, point, failures] = [optimum, grid.findLastIndex((tau) => tau <= optimumTau), 0]
    while (++point < grid.length && deviance(best, last) < SCAN_DEVIANCE && failures < MAX_FAILURES) {
      const next = refitAt(point, last)
      if (isTelling(best, next)) last = next
      failures = next.exit === 'converged' ? 0 : failures + 1
    }
  }
  return [
    ...(likelihood.tauAt(atBound.values) < bestTau ? [atBound] : []),
    ...scan.filter((optimum) => optimum !== undefined),
  ]
}

/** The limits run from the lowest τ within the cutoff to the highest, over any dip between two peaks. */
export function profileFromScan(
  likelihood: Likelihood,
  best: LocalOptimum,
  whole: LocalOptimum[],
  improper?: LocalOptimum,
  { cutoff = PROFILE_CUTOFF, onRefit }: { cutoff?: number; onRefit?: () => void } = {},
): Profile {
  // Refits that beat the fit have slid onto the slope of the peak that it passed over, so the profile ends there.
  const slid = whole.findIndex(
    (optimum) =>
      improper &&
      likelihood.tauAt(optimum.values) > likelihood.tauAt(best.values) &&
      deviance(best, optimum) < -HIGHER_BY,
  )
  const scan = slid < 0 ? whole : whole.slice(0, slid)
  const refits = scan.filter((optimum) => isTelling(best, optimum))
  let complete = scan.every((optimum) => optimum.exit === 'converged')
  const excess = (optimum: LocalOptimum): number => deviance(best, optimum) - cutoff
  const limitBetween = (inside: LocalOptimum, outside: LocalOptimum): number => {
    for (;;) {
      const [from, to] = [likelihood.tauAt(inside.values), likelihood.tauAt(outside.values)]
      if (Math.abs(to - from) < BRACKET)
        return from + (excess(inside) / (excess(inside) - excess(outside))) * (to - from)
      const middle = refit(likelihood, inside, (from + to) / 2)
      onRefit?.()
      complete &&= middle.exit === 'converged'
      if (excess(middle) <= 0) inside = middle
      else outside = middle
    }
  }
  const top = refits.reduce((highest, optimum) => (optimum.logLik > highest.logLik ? optimum : highest))
  const lowest = refits.findIndex((optimum) => excess(optimum) <= 0)
  const highest = refits.findLastIndex((optimum) => excess(optimum) <= 0)
  const isOpen = highest === refits.length - 1
  const interval: Interval = [
    lowest === 0 ? BOUNDS.tau : limitBetween(refits[lowest], refits[lowest - 1]),
    isOpen ? null : limitBetween(refits[highest], refits[highest + 1]),
  ]
  const why = slid >= 0 ? 'improper' : scan.at(-1)?.exit === 'converged' ? 'flat' : 'failed'
  return {
    points: refits.map((optimum) => {
      const lost = deviance(best, optimum)
      return { tau: likelihood.tauAt(optimum.values), deviance: lost < -HIGHER_BY ? lost : Math.max(lost, 0) }
    }),
    interval,
    open: isOpen ? { reached: likelihood.tauAt(refits[highest].values), why } : null,
    higher:
      deviance(best, top) < -HIGHER_BY
        ? { tau: likelihood.tauAt(top.values), gain: top.logLik - best.logLik }
        : null,
    complete,
  }
}

/** A refit that stops short of its peak can show that its τ is within the cutoff, but never that it is outside. */
function isTelling(best: LocalOptimum, optimum: LocalOptimum): boolean {
  return optimum.exit === 'converged' || deviance(best, optimum) <= PROFILE_CUTOFF
}

export function refit(likelihood: Likelihood, from: LocalOptimum, tau: number): LocalOptimum {
  return maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, likelihood.withTau(from.values, tau), {
    hold: [likelihood.tauVariable],
  })
}

export function deviance(best: LocalOptimum, other: LocalOptimum): number {
  return 2 * (best.logLik - other.logLik)
}
