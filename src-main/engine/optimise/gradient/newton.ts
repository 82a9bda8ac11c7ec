/** Methods that work with the Hessian itself (O'Leary's notes). All of them leave a saddle point. */
import type { Rows } from '../matrices'
import type { Objective } from '../objective'
import { scaled } from '../vectors'
import { lineSearchMethod, type DirectionRuleFactory } from './line-search-method'
import type { Iterate } from './gradient-search'
import { modifiedLdl } from './ldl'
import type { GradientMethod } from './options'
import { TrustRegion } from './trust-region'
import { shiftedStep } from './trust-steps'

/** Evaluates the Hessian once at each point, however many trials start there. */
function hessianOf(objective: Objective, byDifferences = false): (point: Iterate) => Rows {
  let last: { point: Iterate; hessian: Rows } | undefined
  return (point) => {
    if (last?.point !== point)
      last = { point, hessian: objective.hessian(point.x, point.gradient, byDifferences) }
    return last.hessian
  }
}

function newton(byDifferences: boolean): DirectionRuleFactory {
  return (objective) => {
    const trueHessian = hessianOf(objective, byDifferences)
    return {
      trueHessian,
      nextDirection: (point) => ({
        direction: modifiedLdl(trueHessian(point)).solve(scaled(-1, point.gradient)),
        isNaturalStep: true,
      }),
    }
  }
}

const kind = { family: 'newton', uses: 'hessian' } as const

export const NEWTON_METHODS: GradientMethod[] = [
  { ...kind, id: 'newton', name: 'Newton, with modified factors', create: lineSearchMethod(newton(false)) },
  {
    ...kind,
    id: 'newton-shift',
    name: 'Newton, with a shifted Hessian',
    create: (objective, options) =>
      new TrustRegion(objective, options, { at: hessianOf(objective) }, shiftedStep),
  },
  {
    ...kind,
    id: 'newton-trust',
    name: 'Newton, in a trust region',
    create: (objective, options) => new TrustRegion(objective, options, { at: hessianOf(objective) }),
  },
  {
    ...kind,
    id: 'newton-fd',
    name: 'Newton, by differences',
    uses: 'gradient',
    create: lineSearchMethod(newton(true)),
  },
]
