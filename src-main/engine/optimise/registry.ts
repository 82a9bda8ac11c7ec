import { DIRECT_METHODS, type DirectOptions } from './direct'
import { GRADIENT_METHODS, type GradientOptions } from './gradient'
import type { MethodDefinition } from './method'

export interface MethodOptions extends DirectOptions, GradientOptions {}

export const METHODS: readonly MethodDefinition<MethodOptions>[] = [...DIRECT_METHODS, ...GRADIENT_METHODS]

export function findMethod(id: string): MethodDefinition<MethodOptions> {
  const method = METHODS.find((candidate) => candidate.id === id)
  if (method) return method
  throw new RangeError(`There is no method "${id}". Choose from ${METHODS.map(({ id }) => id).join(', ')}.`)
}
