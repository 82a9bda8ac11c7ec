/**
 * Truncated Newton methods, which solve Newton's equation inexactly from Hessian-vector products (Frimannslund,
 * Paper V).
 */
import { addScaled, dot, norm, plus, scaled } from '../vectors'
import { lineSearchMethod, type DirectionRuleFactory } from './line-search-method'
import { SecantHistory } from './secant-history'
import type { GradientMethod, GradientOptions } from './options'

type Forcing = NonNullable<GradientOptions['forcing']>

/** The relative residual allowed at step k, for a right-hand side of this size. */
const FORCING: Record<Forcing, (k: number, size: number) => number> = {
  'dembo-steihaug': (k, size) => Math.min(1 / k, size),
  'paper-v': (k, size) => (size >= 1 ? 1 : Math.max(1 / k, size)),
  'paper-v-min': (k, size) => (size >= 1 ? 1 : Math.min(1 / k, size)),
}

/** In exact arithmetic one step for each variable would do. */
const SOLVER_STEPS_PER_VARIABLE = 2

/**
 * Solves Hr = q by linear conjugate gradients, until the residual is small or it meets negative curvature. With no
 * `guess` it starts from 0 and takes at least one step, and gives null if it cannot.
 */
function solveInexactly(
  product: (vector: Float64Array) => Float64Array,
  q: Float64Array,
  guess: Float64Array | null,
  tolerance: number,
  mostSteps: number,
): Float64Array | null {
  if (mostSteps === 0) return guess
  let solution = guess
  const residual = guess ? plus(q, -1, product(guess)) : q.slice()
  const allowed = tolerance * norm(q)
  let direction: Float64Array = residual.slice()
  for (let steps = 0; steps < mostSteps && !(solution && norm(residual) <= allowed); steps++) {
    const size = dot(residual, residual)
    const image = product(direction)
    const curvature = dot(direction, image)
    if (!(curvature > 0)) break
    solution = solution ? plus(solution, size / curvature, direction) : scaled(size / curvature, direction)
    addScaled(residual, -size / curvature, image)
    direction = plus(residual, dot(residual, residual) / size, direction)
  }
  return solution
}

/**
 * L-BFGS with an inexact Newton solve in place of its initial matrix H₀. With a memory of 0 it is truncated Newton.
 */
function hybrid(defaults: { memory: number; forcing: Forcing }): DirectionRuleFactory {
  return (objective, options) => {
    const { memory = defaults.memory, forcing = defaults.forcing } = options
    const mostSteps = options.mostSolverSteps ?? SOLVER_STEPS_PER_VARIABLE * objective.start.length
    const history = new SecantHistory(memory, options.initialScaling)
    let k = 0
    return {
      nextDirection({ x, gradient }, last) {
        k++
        history.add(last)
        const product = (vector: Float64Array): Float64Array => objective.hessianProduct(x, gradient, vector)
        const downhill = scaled(-1, gradient)
        let isNaturalStep = last !== null
        const direction = history.applyBfgs(downhill, (q) => {
          const guess = scaled(history.scale, q)
          const tolerance = FORCING[forcing](k, norm(q))
          const solution =
            solveInexactly(product, q, memory > 0 ? guess : null, tolerance, mostSteps) ?? guess
          isNaturalStep ||= solution !== guess
          return solution
        })
        if (dot(direction, gradient) < 0) return { direction, isNaturalStep }
        return { direction: history.applyBfgs(downhill), isNaturalStep: last !== null }
      },
    }
  }
}

const kind = { family: 'limited-memory', uses: 'hessian' } as const

export const TRUNCATED_METHODS: GradientMethod[] = [
  {
    ...kind,
    id: 'truncated-newton',
    name: 'Truncated Newton',
    create: lineSearchMethod(hybrid({ memory: 0, forcing: 'dembo-steihaug' })),
  },
  {
    ...kind,
    id: 'hybrid-lbfgs-tn',
    name: 'L-BFGS and truncated Newton hybrid',
    create: lineSearchMethod(hybrid({ memory: 3, forcing: 'paper-v' })),
  },
]
