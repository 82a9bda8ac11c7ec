/** Conjugate gradients with two terms: minus the gradient, plus β times the last direction. */
import { largest } from '../matrices'
import { dot, plus, scaled } from '../vectors'
import { CLOSE_SEARCH, lineSearchMethod, type DirectionRuleFactory, type Move } from './line-search-method'
import type { GradientMethod } from './options'

type Beta = (move: Move) => number

const fletcherReeves: Beta = ({ from, to }) =>
  dot(to.gradient, to.gradient) / dot(from.gradient, from.gradient)
const polakRibiere: Beta = ({ from, to, y }) => dot(y, to.gradient) / dot(from.gradient, from.gradient)
export const hestenesStiefel: Beta = ({ to, y, direction }) => dot(y, to.gradient) / dot(y, direction)
/** Perry's β (Jadotte, equation 4.22). */
const perry: Beta = ({ to, s, y, direction }) =>
  (dot(y, to.gradient) - dot(s, to.gradient)) / dot(y, direction)

/** Restarts after every n + 1 steps. */
function twoTerm(beta: Beta): DirectionRuleFactory {
  return ({ start }) => {
    let steps = 0
    return {
      nextDirection({ gradient }, last) {
        const downhill = scaled(-1, gradient)
        const restarts = steps++ % (start.length + 1) === 0
        return { direction: restarts || !last ? downhill : plus(downhill, beta(last), last.direction) }
      },
    }
  }
}

/** The default preconditioner raises each curvature to at least this share of the largest. */
const MIN_CURVATURE = 1e-8

/**
 * Polak and Ribière's method with a preconditioner H (Jadotte, equation 2.25). By default H is the inverse of the
 * Hessian's diagonal at the start.
 */
const preconditioned: DirectionRuleFactory = (objective, { preconditioner }) => {
  let H = preconditioner
  let steps = 0
  let lastSize = NaN
  return {
    nextDirection({ x, gradient }, last) {
      if (!H) {
        const diagonal = objective.hessianDiagonal(x, gradient).map(Math.abs)
        const floor = MIN_CURVATURE * largest(diagonal) || 1
        H = (vector) => vector.map((entry, i) => entry / Math.max(diagonal[i], floor))
      }
      const downhill = scaled(-1, Float64Array.from(H(gradient.slice())))
      const restarts = steps++ % (x.length + 1) === 0
      const direction =
        restarts || !last ? downhill : plus(downhill, -dot(last.y, downhill) / lastSize, last.direction)
      lastSize = -dot(gradient, downhill)
      return { direction }
    },
  }
}

export function conjugateMethod(id: string, name: string, makeRule: DirectionRuleFactory): GradientMethod {
  return {
    id,
    name,
    family: 'conjugate-gradient',
    uses: 'gradient',
    create: lineSearchMethod(makeRule, CLOSE_SEARCH),
  }
}

export const TWO_TERM_METHODS = [
  conjugateMethod(
    'steepest-descent',
    'Steepest descent',
    twoTerm(() => 0),
  ),
  conjugateMethod('cg-fletcher-reeves', 'Fletcher-Reeves CG', twoTerm(fletcherReeves)),
  conjugateMethod('cg-polak-ribiere', 'Polak-Ribière CG', twoTerm(polakRibiere)),
  conjugateMethod('cg-hestenes-stiefel', 'Hestenes-Stiefel CG', twoTerm(hestenesStiefel)),
  conjugateMethod('cg-perry', "Perry's CG", twoTerm(perry)),
  conjugateMethod('cg-preconditioned', 'Preconditioned CG', preconditioned),
]
