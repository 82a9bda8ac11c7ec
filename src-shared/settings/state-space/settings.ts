/** The settings of the state-space model. docs/state-space.md says what each does. */
import { z } from '../../schema'
import { sharedFolder } from '../../stock/folder-files'
import { InputError } from '../../stock/messages'
import { listed } from '../../numbers'
import type { SavedFit, Stock } from '../../stock/stock'
import { quoted } from '../option-text'
import { optionsSchemaOf, toFix } from '../options'
import { describeDifferences } from './compare-configurations'
import { readSamConfiguration } from './read-sam'
import { ageRangeSchema, structureChoicesSchema, structureSchema, type StructureChoices } from './structure'

/** For all surveys, for none, or for those named. */
const forSurveys = z.union([z.boolean(), z.array(z.string())])

const additionsSchema = z.strictObject({
  deviations: z.enum(['proportional', 'additive', 'none']),
  ar1: z.boolean(),
  /** A deviation for each varying age, not one for them all. */
  byAge: z.boolean(),
  yearEffects: forSurveys,
  catchYearEffects: z.boolean(),
  drift: forSurveys,
  catchDrift: z.boolean(),
  /** Whether to estimate L, the multiple of the known mortality. */
  estimateM: z.boolean(),
  /** Of the prior on log L; 0 for none. */
  mPriorSd: z.number().min(0).max(100),
})
export type Additions = z.infer<typeof additionsSchema>

const family = z.literal('state-space')
const options = optionsSchemaOf('state-space').omit({ tieQFrom: true }).shape

export const stateSpaceSettingsSchema = additionsSchema.extend({
  family,
  varyingAges: ageRangeSchema,
  structure: structureSchema,
  ...options,
})
export type StateSpaceSettings = z.infer<typeof stateSpaceSettingsSchema>

export const stateSpaceChoicesSchema = additionsSchema.partial().extend({
  family,
  preset: z.literal('assessment').optional(),
  varyingAges: ageRangeSchema.optional(),
  /** Without it, the stock's own SAM configuration is used, if it has one. `{}` is the default structure. */
  structure: structureChoicesSchema.optional(),
  /** Goes on without whatever that configuration asks for and Taufit cannot fit. */
  ignoreUnsupported: z.boolean().optional(),
  ...options,
})
export type StateSpaceChoices = z.infer<typeof stateSpaceChoicesSchema>

/** The model of a fit that was saved in R. Its structure is the stock's own configuration. */
export function savedModel({ fixed }: SavedFit): StateSpaceChoices {
  return { family: 'state-space', preset: 'assessment', ...(fixed && { fix: toFix(fixed) }) }
}

/** What the model adds to the assessment. Fixing a parameter switches it on, unless that is said otherwise. */
export function resolveAdditions(choices: StateSpaceChoices): Additions {
  const on = choices.preset !== 'assessment'
  const { fix = {} } = choices
  return {
    deviations: choices.deviations ?? (on || fix.tau !== undefined ? 'proportional' : 'none'),
    ar1: choices.ar1 ?? fix.rho !== undefined,
    byAge: choices.byAge ?? fix.rhoAge !== undefined,
    yearEffects: choices.yearEffects ?? on,
    catchYearEffects: choices.catchYearEffects ?? false,
    drift: choices.drift ?? on,
    catchDrift: choices.catchDrift ?? on,
    estimateM: fix.mLevel === undefined && (choices.estimateM ?? on),
    mPriorSd: choices.mPriorSd ?? 0.5,
  }
}

/** The structure that is given, or else that of the stock's own configuration. Throws an InputError. */
export function chosenStructure(
  { structure, ignoreUnsupported }: StateSpaceChoices,
  stock: Stock,
): StructureChoices {
  const { configurations = [] } = stock
  if (structure || configurations.length === 0) return structure ?? {}
  if (configurations.length === 1) return readSamConfiguration(configurations[0], stock, ignoreUnsupported)
  const root = sharedFolder(configurations.map(({ file }) => file))
  const differences = describeDifferences(configurations)
  const answers = configurations.map(({ file }, at) => ({
    label: file.slice(root.length),
    detail: differences[at],
    part: file,
    value: 'configuration',
  }))
  throw new InputError({
    code: 'several-configurations',
    question: { part: configurations[0].file, key: 'role', answers, flag: '--config FILE' },
    cause: `The stock has several SAM configurations: ${listed(configurations.map(({ file }) => quoted(file.slice(root.length))))}.`,
    remedy: 'Choose one, or none.',
    flag: '--config FILE',
  })
}
