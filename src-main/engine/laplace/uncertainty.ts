/** Standard errors, from the Hessian of the Laplace approximation at its maximum. */
import { median } from '@shared/statistics'
import { EnvelopeFactor } from '../numerics/envelope-factor'
import { dot } from '../optimise/vectors'
import { BandCurvature, probeCount } from './band-curvature'
import { DIFFERENCE_STEP, Differences, type Slopes } from './differences'
import type { LocalOptimum } from './maximise'
import { bySlot, type Band, type LaplaceProblem } from './problem'

/** A variable with less curvature than this, and this near its bound, lies on the flat tail that ends there. */
const FLAT_TAIL = { curvature: 1e-4, length: Math.log(1e4) }
/** The share of a parameter's curvature that the others must leave unexplained, or it is not identified. */
const MIN_OWN_SHARE = 1e-7
/** Up to this many parameters of a band are differenced one by one, which cuts nothing off and costs little more. */
const MAX_ONE_BY_ONE = 80
/** In a difference, no parameter that follows another moves further than this. */
const MAX_FOLLOWING_MOVE = 10 * DIFFERENCE_STEP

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

/** One parameter's row of the Hessian. Along its `direction` it rises by 1, and a band's parameters follow. */
interface Axis extends Slopes {
  slot: number
  direction: Float64Array
  /** The curvature of which the parameter must have a share to itself. */
  curvature: number
}

/** What has been measured around an optimum. */
interface Curvature {
  axes: Axis[]
  /** Of each reported value, while the axes' parameters are held. */
  variances: Float64Array
  /** By slot, for every parameter that is free to move. */
  curvatures: Map<number, number>
  flatSlots: number[]
}

export function measureUncertainty(
  likelihood: LaplaceProblem,
  optimum: LocalOptimum,
  { held = [], oneByOne = false, onProgress }: UncertaintyOptions = {},
): Uncertainty {
  const { free, bound } = sortSlots(likelihood, optimum, held)
  const differences = new Differences(likelihood, optimum.values)
  const band = oneByOne ? null : longBand(likelihood, free)
  const { axes, variances, curvatures, flatSlots } =
    (band && measureWithBand(differences, free, band, onProgress)) ??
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

function isOnFlatTail(
  { likelihood: { map, hints }, centre }: Differences,
  slot: number,
  curvature: number,
): boolean {
  const variable = map.variableOf[slot]
  const isNear = centre[variable] < map.lower[slot] + FLAT_TAIL.length
  return isNear && hints.hasFlatTail(variable) && Math.abs(curvature) < FLAT_TAIL.curvature
}

function scaleOf({ likelihood: { hints, map }, centre }: Differences, slot: number): number {
  return hints.scaleOf(map.variableOf[slot], centre[map.variableOf[slot]])
}

function measureOneByOne(
  differences: Differences,
  slots: number[],
  onProgress?: (share: number) => void,
): Curvature {
  const all = slots.map((slot, done): Axis => {
    onProgress?.(done / slots.length)
    const direction = differences.directionOf([slot])
    const slopes = differences.laplace(direction, DIFFERENCE_STEP * scaleOf(differences, slot))
    return { slot, direction, ...slopes, curvature: dot(slopes.gradient, direction) }
  })
  const flat = all.filter(({ slot, curvature }) => isOnFlatTail(differences, slot, curvature))
  const axes = all.filter((axis) => !flat.includes(axis))
  return {
    axes,
    variances: differences.variances,
    curvatures: new Map(axes.map(({ slot, curvature }) => [slot, curvature])),
    flatSlots: flat.map(({ slot }) => slot),
  }
}

/** The model's band without the parameters that cannot move. Null if it has too few of them to be worth using. */
function longBand({ hints, map, randomEffectCount }: LaplaceProblem, free: number[]): Band | null {
  const band = hints.band?.()
  if (!band) return null
  const isFree = new Set(free)
  const moves = band.variables.map(
    (variable) => variable < randomEffectCount || isFree.has(map.slotOf[variable]),
  )
  const variables = band.variables.filter((_, row) => moves[row])
  if (variables.length - randomEffectCount <= MAX_ONE_BY_ONE) return null
  return { variables, times: band.times.filter((_, row) => moves[row]), reach: band.reach }
}

/** Null if the band by itself is all but singular. Only differences one by one can then tell for certain. */
function measureWithBand(
  differences: Differences,
  free: number[],
  band: Band,
  onProgress?: (share: number) => void,
): Curvature | null {
  const { variableOf, integrated } = differences.likelihood.map
  const inBand = new Set(band.variables)
  const [local, global] = [true, false].map((is) =>
    free.filter((slot) => inBand.has(variableOf[slot]) === is),
  )
  const borderCount = integrated.filter(Boolean).length
  let done = 0
  const advance = (): void => onProgress?.(done++ / (probeCount(band) + global.length + borderCount))

  const matrix = new BandCurvature(differences, band, advance)
  const curvatures = new Map(local.map((slot) => [slot, matrix.curvatureOf(variableOf[slot])]))
  const flatSlots = local.filter((slot) =>
    isOnFlatTail(differences, slot, matrix.curvatureOf(variableOf[slot])),
  )
  for (const slot of flatSlots) curvatures.delete(slot)
  const following = [...curvatures.keys()].map((slot) => variableOf[slot])
  const flat = flatSlots.map((slot) => variableOf[slot])
  if (!matrix.factor(flat, MIN_OWN_SHARE)) return null
  const variances = matrix.variances()
  if (!variances) return null
  if (following.some((variable) => MIN_OWN_SHARE * variances[variable] * matrix.curvatureOf(variable) > 1))
    return null

  const axes = global.map((slot) => {
    advance()
    return followedAxis(differences, matrix, following, slot)
  })
  for (const { slot, curvature } of axes) curvatures.set(slot, curvature)
  return { axes, variances, curvatures, flatSlots }
}

/**
 * Differences along the ridge on which the band follows a parameter. The objective is stationary across a ridge, so
 * what was cut off the band's matrix shows in this parameter's variance only as its square.
 */
function followedAxis(
  differences: Differences,
  matrix: BandCurvature,
  following: number[],
  slot: number,
): Axis {
  const scale = scaleOf(differences, slot)
  const own = differences.directionOf([slot])
  const guess = matrix.stepFor(differences.joint(own, scale)).map((move, variable) => move + own[variable])
  const longest = following.reduce((most, variable) => Math.max(most, Math.abs(guess[variable])), 0)
  const slopes = differences.laplace(
    guess,
    Math.min(DIFFERENCE_STEP * scale, MAX_FOLLOWING_MOVE / longest),
    true,
  )

  // The guess knew only F. The slope that is left across the ridge says how far off it was.
  const across = new Float64Array(own.length)
  for (const variable of following) across[variable] = slopes.gradient[variable]
  const correction = matrix.stepFor(across)
  const reported = differences.reportedChange(correction).map((change, k) => change + slopes.reported[k])
  const direction = own.slice()
  for (const variable of following) direction[variable] = guess[variable] + correction[variable]
  const { gradient } = slopes
  // On a ridge that is flat, what cancels is the curvature of those that follow. One by one, one of them would be last.
  const cancelled = median(
    following.map((variable) => matrix.curvatureOf(variable) * direction[variable] ** 2),
  )
  const curvature = Math.abs(dot(gradient, direction)) + cancelled
  return { slot, direction, gradient, reported, curvature }
}

function steepest({ gradient, likelihood }: Differences, curvatures: Map<number, number>): number | null {
  let [most, found] = [0, -1]
  for (const [slot, curvature] of curvatures) {
    const slope = Math.abs(gradient[slot]) / Math.sqrt(Math.abs(curvature) || 1)
    if (slope > most) [most, found] = [slope, slot]
  }
  return found < 0 ? null : likelihood.map.variableOf[found]
}
