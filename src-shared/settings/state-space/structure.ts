/** Which ages and fleets share a parameter, and the other choices that SAM keeps in its configuration. */
import { byName, z } from '../../schema'
import { LIMITS } from '../../stock/limits'

/** The name under which the catch stands among the fleets. */
export const CATCH = 'catch'

/**
 * A number for each of the stock's ages. Equal numbers share a parameter, even between fleets, and null has none.
 */
const groups = z.array(z.int().min(0).nullable()).max(LIMITS.ages + 1)
export type Groups = z.infer<typeof groups>

export const ageRangeSchema = z
  .tuple([z.int(), z.int()])
  .refine(([first, last]) => first <= last, 'the first age is above the last')

export const F_CORRELATIONS = ['none', 'equal', 'ar1'] as const
export const RECRUITMENTS = ['random-walk', 'ricker', 'beverton-holt', 'mean'] as const
export const ERROR_STRUCTURES = ['independent', 'ar', 'unstructured'] as const
export const MEASURES = ['ssb', 'fishable-biomass', 'total-biomass', 'total-number', 'nothing'] as const

const fleetSchema = z.strictObject({
  /** Whether its last age stands for that age and all older. */
  plusGroup: z.boolean(),
  qGroups: groups,
  powerGroups: groups,
  sigmaGroups: groups,
  errors: z.enum(ERROR_STRUCTURES),
  /** For `ar` errors: the distance from each age to the next. */
  distanceGroups: groups,
  /** For an index without ages. One that measures `nothing` is left out. */
  measures: z.enum(MEASURES),
})
export type FleetStructure = z.infer<typeof fleetSchema>

const fullSchema = z.strictObject({
  /** The stock's first and last age, which the groups run over. */
  ages: ageRangeSchema,
  fGroups: groups,
  /** A group of F takes the standard deviation of its first age. */
  fSdGroups: groups,
  fCorrelation: z.enum(F_CORRELATIONS),
  /** The first age's is of recruitment, and the others' of survival. */
  nSdGroups: groups,
  recruitment: z.enum(RECRUITMENTS),
  /** For `mean` recruitment: a period ends with each of these years. */
  recruitmentBreaks: z.array(z.number()).max(LIMITS.years),
  catchScaling: z.array(z.strictObject({ year: z.int(), groups })).max(LIMITS.years),
  meanFAges: ageRangeSchema,
  /** By name, the catch first. */
  fleets: byName(fleetSchema),
})

const origin = {
  /** The SAM configuration that it was read from. */
  file: z.string().optional(),
  /** What that file switches on and Taufit cannot fit, where the user chose to go on without it. */
  ignored: z.array(z.string()).optional(),
}

/** As users give it: whatever is left out takes its default. */
export const structureChoicesSchema = fullSchema
  .extend({ ...origin, fleets: byName(fleetSchema.partial()) })
  .partial()
export type StructureChoices = z.infer<typeof structureChoicesSchema>

export const structureSchema = fullSchema.extend(origin)
export type Structure = z.infer<typeof structureSchema>

export type StructureKey = Exclude<keyof Structure, 'fleets' | 'file' | 'ignored'> | keyof FleetStructure

/** What SAM calls each. */
export const SAM_KEYS: Record<StructureKey, string> = {
  ages: 'minAge',
  fGroups: 'keyLogFsta',
  fSdGroups: 'keyVarF',
  fCorrelation: 'corFlag',
  nSdGroups: 'keyVarLogN',
  recruitment: 'stockRecruitmentModelCode',
  recruitmentBreaks: 'constRecBreaks',
  catchScaling: 'keyScaledYears',
  meanFAges: 'fbarRange',
  plusGroup: 'maxAgePlusGroup',
  qGroups: 'keyLogFpar',
  powerGroups: 'keyQpow',
  sigmaGroups: 'keyVarObs',
  errors: 'obsCorStruct',
  distanceGroups: 'keyCorObs',
  measures: 'keyBiomassTreat',
}
