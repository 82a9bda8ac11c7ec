/**
 * Conjugate gradient methods that keep curvature information when they restart. Equation numbers are those of
 * Jadotte, chapter IV.
 */
import { dot, plus, scaled } from '../vectors'
import { conjugateMethod, hestenesStiefel } from './conjugate'
import type { DirectionRuleFactory, Move } from './line-search-method'
import type { SecantPair } from './gradient-search'
import { bfgsUpdate, inverseScale, updatedIdentity } from './updates'

/** On a quadratic, successive gradients are orthogonal. This much overlap calls for a restart (4.10). */
const MAX_OVERLAP = 0.2
/** Powell's limits on a direction's slope, as a share of steepest descent's (4.11). */
const SLOPE = { min: 0.8, max: 1.2 }
const BUCKLEY_MEMORY = 5

/**
 * Powell's restart test: whether successive gradients are far from orthogonal. `Hg` is the new gradient,
 * preconditioned if the method is.
 */
function overlaps({ from, to }: Move, Hg = to.gradient): boolean {
  return Math.abs(dot(from.gradient, Hg)) >= MAX_OVERLAP * dot(to.gradient, Hg)
}

/**
 * Beale's three-term recurrence (4.7). It restarts every n steps and, if `usesPowellTests`, also when those tests
 * fail.
 */
export function threeTerm(usesPowellTests: boolean): DirectionRuleFactory {
  return ({ start }) => {
    let restart: Move | undefined
    let age = 0
    return {
      nextDirection({ gradient }, last) {
        const downhill = scaled(-1, gradient)
        if (!last) return { direction: downhill }
        const twoTerms = plus(downhill, hestenesStiefel(last), last.direction)
        if (restart && ++age < start.length && !(usesPowellTests && overlaps(last))) {
          const gamma = dot(gradient, restart.y) / dot(restart.direction, restart.y)
          const direction = plus(twoTerms, gamma, restart.direction)
          const share = dot(direction, downhill) / dot(gradient, gradient)
          if (!usesPowellTests || (share > SLOPE.min && share < SLOPE.max)) return { direction }
        }
        ;[restart, age] = [last, 0]
        return { direction: twoTerms }
      },
    }
  }
}

/** Applies one BFGS update to the identity at every step (4.29). */
const memoryless: DirectionRuleFactory = () => ({
  nextDirection: ({ gradient }, last) => ({
    direction: updatedIdentity(1, last ? [last] : [], bfgsUpdate)(scaled(-1, gradient)),
  }),
})

/** Applies two BFGS updates: with the secant pair of the last restart, and then with the newest (4.34, 4.39). */
const shanno: DirectionRuleFactory = ({ start }) => {
  let restart: Move | undefined
  let age = 0
  return {
    nextDirection({ gradient }, last) {
      const downhill = scaled(-1, gradient)
      if (!last) return { direction: downhill }
      if (!restart || ++age >= start.length || overlaps(last)) [restart, age] = [last, 0]
      const pairs = restart === last ? [last] : [restart, last]
      const direction = updatedIdentity(inverseScale(restart), pairs, bfgsUpdate)(downhill)
      // Only a restart's direction is scaled already. The others get Fletcher's scale (4.41) from the line search's
      // first guess.
      return { direction, isNaturalStep: restart === last }
    },
  }
}

/**
 * Preconditioned conjugate gradients, whose preconditioner gets a BFGS update whenever `overlaps` holds (4.16,
 * 4.20).
 */
const buckley: DirectionRuleFactory = (_, { memory = BUCKLEY_MEMORY }) => {
  let pairs: SecantPair[] = []
  let H = updatedIdentity(1, pairs, bfgsUpdate)
  return {
    nextDirection({ gradient }, last) {
      const Hg = H(gradient)
      if (!last) return { direction: scaled(-1, Hg) }
      if (!overlaps(last, Hg)) {
        const beta = dot(last.y, Hg) / dot(last.from.gradient, H(last.from.gradient))
        return { direction: plus(scaled(-1, Hg), beta, last.direction) }
      }
      pairs = pairs.length < memory ? [...pairs, last] : []
      H = updatedIdentity(1, pairs, bfgsUpdate)
      return { direction: scaled(-1, H(gradient)) }
    },
  }
}

export const RESTARTING_METHODS = [
  conjugateMethod('cg-beale', "Beale's CG", threeTerm(false)),
  conjugateMethod('cg-powell-restart', "CG with Powell's restarts", threeTerm(true)),
  conjugateMethod('cg-memoryless-bfgs', 'Memoryless BFGS', memoryless),
  conjugateMethod('cg-shanno', "Shanno's CG", shanno),
  conjugateMethod('cg-buckley', "Buckley's CG", buckley),
]
