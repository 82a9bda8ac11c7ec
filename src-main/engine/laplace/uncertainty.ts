/** Standard errors, from the Hessian of the Laplace approximation at its maximum. */
import { EnvelopeFactor } from '../numerics/envelope-factor'
import { dot } from '../optimise/vectors'
import { measureOneByOne, measureWithBand, MIN_OWN_SHARE } from './axes'
import { Differences } from './differences'
import type { LocalOptimum } from './maximise'
import { bySlot, type LaplaceProblem } from './problem'

export interface Uncertainty {
  /** For each variable, the standard error of its reported value. Null if it is fixed or at a bound. */
  standardErrors: (number | null)[]
  /** The variables at a bound, or on the flat tail that leads to one. */
  atBound: Set<number>
  /** A variable that the data cannot tell from the others, if there is one. There are no standard errors then. */
  unidentified: number | null
  /** Where a search stopped short of a peak, the variable with the most left to gain. */
  unsettled: number | null
  /**
   * Two variables' covariance through the outer parameters is the dot product of their loadings. Unless they were
   * measured `oneByOne`, that holds only for the outer parameters that are not in the model's band.
   */
  loadingsOf?: (variable: number) => number[]
}

export interface UncertaintyOptions {
  /** These variables are taken as known. */
  held?: number[]
  /** Takes a difference for every parameter, at a cost that can be quadratic in the years. */
  oneByOne?: boolean
  /** Called with the share that is done. */
  onProgress?: (share: number) => void
}

export function measureUncertainty(
  likelihood: LaplaceProblem,
  optimum: LocalOptimum,
  { held = [], oneByOne = false, onProgress }: UncertaintyOptions = {},
): Uncertainty {
  const { free, bound } = sortSlots(likelihood, optimum, held)
  const differences = new Differences(likelihood, optimum.values)
  const { axes, variances, curvatures, flatSlots } =
    (oneByOne ? null : measureWithBand(differences, free, onProgress)) ??
    measureOneByOne(differences, free, onProgress)

  const atBound = variablesIn(likelihood, [...bound, ...flatSlots])
  const unsettled = optimum.exit === 'converged' ? null : steepest(differences, curvatures)
  const hessian = new EnvelopeFactor(axes.map(() => 0))
  axes.forEach((row, i) => {
    for (let j = 0; j <= i; j++)
      hessian.add(i, j, (dot(row.gradient, axes[j].direction) + dot(axes[j].gradient, row.direction)) / 2)
  })
  const singularRow = hessian.factor((row) => MIN_OWN_SHARE * (Math.abs(axes[row].curvature) || 1))
  if (singularRow >= 0) {
    const unidentified = likelihood.map.variableOf[axes[singularRow].slot]
    return { standardErrors: Array.from(variances, () => null), atBound, unidentified, unsettled }
  }

  // The variance at fixed parameters, plus theirs carried through by the delta method.
  const room = new Float64Array(axes.length)
  const whiten = (variable: number): Float64Array => {
    for (let i = 0; i < axes.length; i++) room[i] = axes[i].reported[variable]
    return hessian.solveLower(room)
  }
  const standardErrors = Array.from(variances, (atFixed, variable) => {
    const loadings = whiten(variable)
    const variance = atFixed + dot(loadings, loadings)
    return variance > 0 && !atBound.has(variable) ? Math.sqrt(variance) : null
  })
  const loadingsOf = (variable: number): number[] => [...whiten(variable)]
  return { standardErrors, atBound, unidentified: null, unsettled, loadingsOf }
}

/** For a fit whose standard errors nobody reads, and that is known to be identified. It finds no flat tails. */
export function boundsOnly(likelihood: LaplaceProblem, optimum: LocalOptimum): Uncertainty {
  return {
    standardErrors: Array.from(likelihood.reportedValues(), () => null),
    atBound: variablesIn(likelihood, [...sortSlots(likelihood, optimum, []).bound]),
    unidentified: null,
    unsettled: null,
  }
}

/** The outer parameters that are at a bound, and those that are free to move and do something. */
function sortSlots(
  { map, hints }: LaplaceProblem,
  optimum: LocalOptimum,
  held: number[],
): { free: number[]; bound: Set<number> } {
  const x = bySlot(map, optimum.values)
  const outer = [...x.keys()].filter((slot) => !map.integrated[slot] && !held.includes(map.variableOf[slot]))
  const bound = new Set(outer.filter((slot) => x[slot] <= map.lower[slot] || x[slot] >= map.upper[slot]))
  const isIdle = (slot: number): boolean =>
    hints.isIdle(map.variableOf[slot], (variable) => bound.has(map.slotOf[variable]))
  return { free: outer.filter((slot) => !bound.has(slot) && !isIdle(slot)), bound }
}

function variablesIn({ map }: LaplaceProblem, slots: number[]): Set<number> {
  const chosen = new Set(slots)
  return new Set([...map.slotOf.keys()].filter((variable) => chosen.has(map.slotOf[variable])))
}

function steepest({ gradient, likelihood }: Differences, curvatures: Map<number, number>): number | null {
  let [most, found] = [0, -1]
  for (const [slot, curvature] of curvatures) {
    const slope = Math.abs(gradient[slot]) / Math.sqrt(Math.abs(curvature) || 1)
    if (slope > most) [most, found] = [slope, slot]
  }
  return found < 0 ? null : likelihood.map.variableOf[found]
}
