import { DIRECT_METHODS, type DirectOptions } from './direct'
import type { MethodDefinition } from './method'
import { TWO_TERM_METHODS } from './gradient/conjugate'
import { RESTARTING_METHODS } from './gradient/conjugate-restarts'
import { LIMITED_MEMORY_METHODS } from './gradient/limited-memory'
import { NEWTON_METHODS } from './gradient/newton'
import type { GradientMethod, GradientOptions } from './gradient/options'
import { QUASI_NEWTON_METHODS } from './gradient/quasi-newton'
import { BROYDEN_GOOD, SPARSE_METHODS } from './gradient/sparse'
import { TRUNCATED_METHODS } from './gradient/truncated-newton'

export interface MethodOptions extends DirectOptions, GradientOptions {}

export const GRADIENT_METHODS: GradientMethod[] = [
  ...NEWTON_METHODS,
  ...QUASI_NEWTON_METHODS,
  BROYDEN_GOOD,
  ...SPARSE_METHODS,
  ...TWO_TERM_METHODS,
  ...RESTARTING_METHODS,
  ...LIMITED_MEMORY_METHODS,
  ...TRUNCATED_METHODS,
]

export const METHODS: readonly MethodDefinition<MethodOptions>[] = [...DIRECT_METHODS, ...GRADIENT_METHODS]

export function findMethod(id: string): MethodDefinition<MethodOptions> {
  const method = METHODS.find((candidate) => candidate.id === id)
  if (method) return method
  throw new RangeError(`There is no method "${id}". Choose from ${METHODS.map(({ id }) => id).join(', ')}.`)
}
