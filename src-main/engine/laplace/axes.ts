/** The Hessian of the Laplace objective at an optimum, by differences along an axis for each parameter. */
import { median } from '@shared/statistics'
import { dot, plus } from '../optimise/vectors'
import { BandCurvature, probeCount } from './band-curvature'
import { DIFFERENCE_STEP, type Differences, type Slopes } from './differences'
import type { Band } from './problem'

/** The share of a parameter's curvature that the others must leave unexplained, or it is not identified. */
export const MIN_OWN_SHARE = 1e-7
/** A variable with less curvature than this, and this near its bound, lies on the flat tail that ends there. */
const FLAT_TAIL = { curvature: 1e-4, length: Math.log(1e4) }
/** Up to this many parameters of a band are differenced one by one, which cuts nothing off and costs little more. */
const MAX_ONE_BY_ONE = 80
/** In a difference, no parameter that follows another moves further than this. */
const MAX_FOLLOWING_MOVE = 10 * DIFFERENCE_STEP

/** One parameter's row of the Hessian. Along its `direction` it rises by 1, and a band's parameters may follow. */
interface Axis extends Slopes {
  slot: number
  direction: Float64Array
  /** That of which the parameter must have a share to itself. */
  curvature: number
}

export interface Measured {
  axes: Axis[]
  /** Of each reported value, while the axes' parameters are held. */
  variances: Float64Array
  /** By slot, for every parameter that is free to move. */
  curvatures: Map<number, number>
  flatSlots: number[]
}

type OnProgress = (share: number) => void

/** Two gradients for each of the `free` slots. */
export function measureOneByOne(differences: Differences, free: number[], onProgress?: OnProgress): Measured {
  const tangents = differences.tangentsOf(free)
  const all = free.map((slot, done): Axis => {
    onProgress?.(done / free.length)
    const direction = differences.directionOf(slot)
    const slopes = differences.laplace(tangents[done], DIFFERENCE_STEP * differences.scaleOf(slot))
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

/**
 * A number of gradients that does not grow with the band. Null if the model has no long band, or if that is by itself
 * all but singular, which only differences one by one can tell for certain.
 */
export function measureWithBand(
  differences: Differences,
  free: number[],
  onProgress?: OnProgress,
): Measured | null {
  const { variableOf, integrated } = differences.likelihood.map
  const band = bandWith(differences, free)
  const inBand = new Set(band?.variables)
  const local = free.filter((slot) => inBand.has(variableOf[slot]))
  const global = free.filter((slot) => !inBand.has(variableOf[slot]))
  if (!band || local.length <= MAX_ONE_BY_ONE) return null
  const total = probeCount(band) + integrated.filter(Boolean).length + global.length
  let done = 0
  const advance = (): void => onProgress?.(done++ / total)

  const matrix = new BandCurvature(differences, band, advance)
  const curvatures = new Map(local.map((slot) => [slot, matrix.curvatureOf(variableOf[slot])]))
  const flatSlots = local.filter((slot) =>
    isOnFlatTail(differences, slot, matrix.curvatureOf(variableOf[slot])),
  )
  for (const slot of flatSlots) curvatures.delete(slot)
  const [following, flat] = [[...curvatures.keys()], flatSlots].map((slots) =>
    slots.map((slot) => variableOf[slot]),
  )
  const variances = matrix.factor(flat, MIN_OWN_SHARE) ? matrix.variances() : null
  if (!variances || following.some((one) => MIN_OWN_SHARE * variances[one] * matrix.curvatureOf(one) > 1))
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
  const direction = differences.directionOf(slot)
  const guess = plus(direction, 1, matrix.stepFor(differences.joint(direction, differences.scaleOf(slot))))
  const longest = following.reduce((most, variable) => Math.max(most, Math.abs(guess[variable])), 0)
  const step = Math.min(DIFFERENCE_STEP * differences.scaleOf(slot), MAX_FOLLOWING_MOVE / longest)
  const { gradient, reported: guessed } = differences.laplace(guess, step)

  // The guess knew only F. The slope that is left across the ridge says how far off it was.
  const across = new Float64Array(guess.length)
  for (const variable of following) across[variable] = gradient[variable]
  const correction = matrix.stepFor(across)
  const reported = differences.reportedChange(correction).map((change, k) => change + guessed[k])
  for (const variable of following) direction[variable] = guess[variable] + correction[variable]

  // On a ridge that is flat, what cancels is the curvature of those that follow.
  const cancelled = median(
    following.map((variable) => matrix.curvatureOf(variable) * direction[variable] ** 2),
  )
  return { slot, direction, gradient, reported, curvature: Math.abs(dot(gradient, direction)) + cancelled }
}

/** The model's band, with its random effects and only these parameters. */
function bandWith(
  { likelihood: { hints, map, randomEffectCount } }: Differences,
  slots: number[],
): Band | null {
  const band = hints.band?.()
  if (!band) return null
  const chosen = new Set(slots)
  const stays = (_: number, row: number): boolean =>
    band.variables[row] < randomEffectCount || chosen.has(map.slotOf[band.variables[row]])
  return { variables: band.variables.filter(stays), times: band.times.filter(stays), reach: band.reach }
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
