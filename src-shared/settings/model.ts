/** The settings of a model of either family. */
import { z } from '../schema'
import { cohortChoicesSchema, cohortSettingsSchema } from './cohort'
import { isAtBound } from './parameters'
import { stateSpaceChoicesSchema, stateSpaceSettingsSchema } from './state-space/settings'

export const modelSettingsSchema = z.discriminatedUnion('family', [
  cohortSettingsSchema,
  stateSpaceSettingsSchema,
])
export type ModelSettings = z.infer<typeof modelSettingsSchema>

export const modelChoicesSchema = z.discriminatedUnion('family', [
  cohortChoicesSchema,
  stateSpaceChoicesSchema,
])
export type ModelChoices = z.infer<typeof modelChoicesSchema>

/** The 95% point of chi-square with one degree of freedom, which sets the profile's limits. */
export const PROFILE_CUTOFF = 3.8415

export function isTauAtBound(tau: number): boolean {
  return isAtBound('tau', tau)
}
