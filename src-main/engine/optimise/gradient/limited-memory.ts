/** Limited-memory methods, which hold only the last few secant pairs. */
import { scaled } from '../vectors'
import { CLOSE_SEARCH, lineSearchMethod, type DirectionRuleFactory } from './line-search-method'
import { SecantHistory } from './secant-history'
import type { GradientMethod } from './options'
import { tunedLbfgs } from './tuned-lbfgs'
import { dfpUpdate, updatedIdentity } from './updates'

function limited(
  apply: (history: SecantHistory, vector: Float64Array) => Float64Array,
): DirectionRuleFactory {
  return (_, { memory, initialScaling }) => {
    const history = new SecantHistory(memory, initialScaling)
    return {
      nextDirection({ gradient }, last) {
        history.add(last)
        return { direction: apply(history, scaled(-1, gradient)), isNaturalStep: last !== null }
      },
    }
  }
}

const lbfgs = limited((history, vector) => history.applyBfgs(vector))
/** Each DFP update depends on the pairs before it, so all are rebuilt at every step from the pairs that remain. */
const limitedDfp = limited(({ scale, pairs }, vector) => updatedIdentity(scale, pairs, dfpUpdate)(vector))

const kind = { family: 'limited-memory', uses: 'gradient' } as const

export const LIMITED_MEMORY_METHODS: GradientMethod[] = [
  {
    ...kind,
    id: 'lbfgs',
    name: 'L-BFGS',
    create: lineSearchMethod((objective, options) =>
      (options.initialScaling === false ? lbfgs : tunedLbfgs)(objective, options),
    ),
  },
  { ...kind, id: 'lbfgs-published', name: 'L-BFGS, as published', create: lineSearchMethod(lbfgs) },
  {
    ...kind,
    id: 'limited-dfp',
    name: 'Limited-memory DFP',
    create: lineSearchMethod(limitedDfp, CLOSE_SEARCH),
  },
]
