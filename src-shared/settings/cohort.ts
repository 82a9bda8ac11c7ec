/** The settings of the cohort model. */
import { z } from '../schema'
import { optionsSchemaOf } from './options'

export const cohortSettingsSchema = z.strictObject({
  /** A model that names no family is this one. */
  family: z.literal('cohort').optional(),
  /** κ: how much of a year's natural mortality has acted when the catch is taken. */
  catchTiming: z.number().min(0).max(1),
  anchor: z.enum(['survivors', 'initial']),
  estimateM: z.boolean(),
  catchability: z.enum(['age', 'survey']),
  sigma: z.enum(['survey', 'common']),
  yearEffects: z.boolean(),
  ar1: z.boolean(),
  likelihood: z.enum(['ml', 'reml']),
  ...optionsSchemaOf('cohort').shape,
})
export type CohortSettings = z.infer<typeof cohortSettingsSchema>

/** Settings as users give them: any keys, over a preset or the defaults. */
export const cohortChoicesSchema = cohortSettingsSchema
  .partial()
  .extend({ preset: z.literal('paper').optional() })
export type CohortChoices = z.infer<typeof cohortChoicesSchema>

const PAPER_MODEL: CohortSettings = {
  catchTiming: 0,
  anchor: 'initial',
  estimateM: true,
  catchability: 'survey',
  sigma: 'common',
  yearEffects: false,
  ar1: false,
  likelihood: 'ml',
}

function defaultModel(mortalityIsKnown: boolean): CohortSettings {
  return {
    catchTiming: 0.5,
    anchor: 'survivors',
    estimateM: !mortalityIsKnown,
    catchability: 'age',
    sigma: 'survey',
    yearEffects: true,
    ar1: false,
    likelihood: 'ml',
  }
}

export function resolveCohort(choices: CohortChoices, mortalityIsKnown: boolean): CohortSettings {
  const base = choices.preset === 'paper' ? PAPER_MODEL : defaultModel(mortalityIsKnown)
  const { fix, tieQFrom, leaveOut } = choices
  return {
    catchTiming: choices.catchTiming ?? base.catchTiming,
    anchor: choices.anchor ?? base.anchor,
    estimateM: fix?.M === undefined && (choices.estimateM ?? base.estimateM),
    catchability: choices.catchability ?? base.catchability,
    sigma: choices.sigma ?? base.sigma,
    yearEffects: choices.yearEffects ?? base.yearEffects,
    ar1: choices.ar1 ?? (fix?.rho !== undefined || base.ar1),
    likelihood: choices.likelihood ?? base.likelihood,
    ...(fix && { fix }),
    ...(tieQFrom !== undefined && { tieQFrom }),
    ...(leaveOut && { leaveOut }),
  }
}
