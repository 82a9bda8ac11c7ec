import { z } from '../schema'
import { isAtBound } from './parameters'
import { modelOptionsSchema } from './options'

export const modelSettingsSchema = z.strictObject({
  /** κ: how much of a year's natural mortality has acted when the catch is taken. */
  catchTiming: z.number().min(0).max(1),
  anchor: z.enum(['survivors', 'initial']),
  estimateM: z.boolean(),
  catchability: z.enum(['age', 'survey']),
  sigma: z.enum(['survey', 'common']),
  yearEffects: z.boolean(),
  ar1: z.boolean(),
  likelihood: z.enum(['ml', 'reml']),
  ...modelOptionsSchema.shape,
})
export type ModelSettings = z.infer<typeof modelSettingsSchema>

/** Settings as users give them: any keys, over a preset or the defaults. */
export const modelChoicesSchema = modelSettingsSchema
  .partial()
  .extend({ preset: z.literal('paper').optional() })
export type ModelChoices = z.infer<typeof modelChoicesSchema>

const PAPER_MODEL: ModelSettings = {
  catchTiming: 0,
  anchor: 'initial',
  estimateM: true,
  catchability: 'survey',
  sigma: 'common',
  yearEffects: false,
  ar1: false,
  likelihood: 'ml',
}

function defaultModel(mortalityIsKnown: boolean): ModelSettings {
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

export function resolveModel(choices: ModelChoices, mortalityIsKnown: boolean): ModelSettings {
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

/** The 95% point of chi-square with one degree of freedom, which sets the profile's limits. */
export const PROFILE_CUTOFF = 3.8415

export function isTauAtBound(tau: number): boolean {
  return isAtBound('tau', tau)
}
