import { z } from '../schema'
import { METHOD_IDS } from './methods'
import { modelChoicesSchema } from './model'

export const fitSettingsSchema = z.strictObject({
  model: modelChoicesSchema.default({}),
  outer: z.enum(METHOD_IDS).default('bfgs'),
  inner: z.enum(METHOD_IDS).default('newton'),
  /** Holds the tolerance on the inner gradient's norm fixed; null lets it tighten as the search converges. */
  innerTolerance: z.number().positive().nullable().default(null),
})
export type FitSettings = z.output<typeof fitSettingsSchema>
export type FitChoices = z.input<typeof fitSettingsSchema>

/** The data sets that a calibration simulates at each τ. Fewer than the least could not put one in a tail of 2.5%. */
export const CALIBRATION_REPLICATES = { min: 39, usual: 399, max: 100_000 }
