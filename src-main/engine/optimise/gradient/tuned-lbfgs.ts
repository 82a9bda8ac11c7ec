/** L-BFGS with two later refinements, which cost no evaluations and save about a tenth of them. */
import { dot, scaled } from '../vectors'
import type { DirectionRuleFactory, Move } from './line-search-method'
import type { SecantPair } from './gradient-search'
import { SecantHistory } from './secant-history'

/** The largest factor by which the function's values may correct a secant pair's curvature. */
const MAX_CORRECTION = 10
/** The correction is made only if sᵀy is this many times the error of a value. */
const MIN_CURVATURE_OVER_ERROR = 1000

/**
 * Biggs's correction: scales y so that the pair gives the curvature at the step's end and not its middle, from the
 * cubic through both values and slopes.
 */
function atEndOfStep({ from, to, s, y, valueError }: Move): SecantPair {
  const curvature = dot(s, y)
  if (!(curvature > MIN_CURVATURE_OVER_ERROR * valueError)) return { s, y }
  const excess = 6 * (from.value - to.value) + 3 * (dot(from.gradient, s) + dot(to.gradient, s))
  return { s, y: scaled(Math.min(Math.max(1 + excess / curvature, 1 / MAX_CORRECTION), MAX_CORRECTION), y) }
}

/**
 * Gilbert and Lemaréchal's diagonal H₀: it gets the diagonal of its own BFGS update, and is scaled to fit the
 * newest pair.
 */
function updateDiagonal(diagonal: Float64Array, { s, y }: SecantPair): Float64Array {
  const b = dot(s, y)
  const sized = (D: Float64Array): Float64Array =>
    scaled(b / D.reduce((sum, d, i) => sum + d * y[i] ** 2, 0), D)
  const D = sized(diagonal)
  const c = D.reduce((sum, d, i) => sum + s[i] ** 2 / d, 0)
  const next = sized(D.map((d, i) => 1 / (1 / d + y[i] ** 2 / b - (s[i] / d) ** 2 / c)))
  return next.every((d) => d > 0 && d < Infinity) ? next : diagonal
}

export const tunedLbfgs: DirectionRuleFactory = ({ start }, { memory }) => {
  const history = new SecantHistory(memory)
  let diagonal: Float64Array = start.map(() => 1)
  return {
    nextDirection({ gradient }, last) {
      if (last) {
        const pair = atEndOfStep(last)
        history.add(pair)
        diagonal = updateDiagonal(diagonal, pair)
      }
      const direction = history.applyBfgs(scaled(-1, gradient), (q) =>
        q.map((entry, i) => diagonal[i] * entry),
      )
      return { direction, isNaturalStep: last !== null }
    },
  }
}
