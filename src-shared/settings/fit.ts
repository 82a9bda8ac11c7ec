import { z } from '../schema'
import { GRADIENT_METHOD_IDS } from './gradient-methods'
import { modelChoicesSchema } from './model'

/** The optimisers that use values alone. */
export const DIRECT_METHOD_IDS = [
  'coordinate',
  'compass',
  'pattern-search',
  'rosenbrock-rotation',
  'gss-curvature',
  'gss-curvature-published',
  'gss-sparse',
  'gss-sparse-published',
  'gss-separable',
  'gss-separable-published',
  'gss-separable-least-squares',
  'nelder-mead',
] as const
export const OUTER_METHODS = [...GRADIENT_METHOD_IDS, ...DIRECT_METHOD_IDS] as const

export const fitSettingsSchema = z.strictObject({
  model: modelChoicesSchema.default({}),
  outer: z.enum(OUTER_METHODS).default('bfgs'),
  inner: z.enum(OUTER_METHODS).default('newton'),
  /** Holds the tolerance on the inner gradient's norm fixed; null lets it tighten as the search converges. */
  innerTolerance: z.number().positive().nullable().default(null),
})
export type FitSettings = z.output<typeof fitSettingsSchema>
export type FitChoices = z.input<typeof fitSettingsSchema>
