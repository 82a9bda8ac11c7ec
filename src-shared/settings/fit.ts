import { z } from '../schema'
import { METHOD_IDS } from './methods'
import { modelChoicesSchema, type ModelChoices } from './model'

export const LEVELS = { min: 0.5, usual: 0.95, max: 0.99 }

/** How many years the retrospective analysis takes off, one at a time. */
export const PEELS = { min: 1, max: 20, usual: { cohort: 5, 'state-space': 7 } }

export const fitSettingsSchema = z.strictObject({
  model: modelChoicesSchema.default({}),
  outer: z.enum(METHOD_IDS).default('bfgs'),
  inner: z.enum(METHOD_IDS).default('newton'),
  /** Holds the tolerance on the inner gradient's norm fixed; null lets it tighten as the search converges. */
  innerTolerance: z.number().positive().nullable().default(null),
  /** The confidence level of further intervals for τ. Those at 95% are always given. */
  level: z.number().min(LEVELS.min).max(LEVELS.max).optional(),
  peels: z.int().min(PEELS.min).max(PEELS.max).optional(),
})
export type FitSettings = z.output<typeof fitSettingsSchema>
export type FitChoices = z.input<typeof fitSettingsSchema>

export function usualPeels({ family = 'cohort' }: Pick<ModelChoices, 'family'>): number {
  return PEELS.usual[family]
}

/** The data sets that a calibration simulates at each τ. Fewer than the least could not put one in a tail of 2.5%. */
export const CALIBRATION_REPLICATES = { min: 39, usual: 399, max: 100_000 }

/** A refit of the state-space model takes some twenty times as long, so it gets half as many. */
export function usualReplicates({ family }: Pick<ModelChoices, 'family'>): number {
  return family === 'state-space' ? CALIBRATION_REPLICATES.usual >> 1 : CALIBRATION_REPLICATES.usual
}
