import { estimateSchema } from '@shared/results/estimates'
import type { FitResult, WarningCode } from '@shared/results/fit'
import { upgradeResult } from '@shared/results/upgrade'
import { byName, z } from '@shared/schema'
import { fitSettingsSchema } from '@shared/settings/fit'
import { modelSettingsSchema } from '@shared/settings/model'
import { openName } from './stock-schema'

/** JSON holds a value that is not finite as null, and a fit that went wrong may have some. */
export const number = z.custom<number>(
  (value) => value === null || typeof value === 'number',
  'it must be a number',
)
const optional = number.nullable()
const valuesByName = byName(number)
const errorsByName = byName(optional)
const cell = { year: z.int(), age: z.int(), cohort: z.int() }
const cohortValues = z.array(z.object({ ...cell, value: number }))
const headline = z.object({
  tau: z.number(),
  tauAtBound: z.boolean(),
  logLik: number,
  likelihoodRatio: number,
  converged: z.boolean(),
  identified: z.boolean(),
  impossible: z.boolean().optional(),
})
export const mortalitySchema = z.array(
  z.object({
    year: z.int(),
    mortality: number,
    baseline: number,
    low: optional,
    high: optional,
    negative: z.boolean(),
  }),
)
export const mortalityBandSchema = z.object({
  tau: z.number(),
  years: z.array(z.object({ year: z.int(), low: number, high: number })),
})

const storedResultSchema = headline.extend({
  model: modelSettingsSchema,
  remedy: z.object({ label: z.string(), settings: fitSettingsSchema }).nullish(),
  warnings: z.array(z.object({ code: openName<WarningCode>(), message: z.string() })),
  observations: z.int(),
  parameterCount: z.int().optional(),
  tauFixed: z.boolean().optional(),
  tauStandardError: optional,
  M: number,
  sigma: valuesByName,
  omega: valuesByName.optional(),
  rho: number.optional(),
  beta: valuesByName.optional(),
  standardErrors: z.object({
    M: optional,
    rho: optional,
    beta: errorsByName,
    sigma: errorsByName,
    omega: errorsByName,
  }),
  estimates: z.array(estimateSchema).optional(),
  epsilon: valuesByName,
  mortality: mortalitySchema,
  mortalityAges: z.tuple([z.int(), z.int()]).optional(),
  mortalityBand: mortalityBandSchema.optional(),
  catchability: z.array(z.object({ survey: z.string(), age: z.int().nullable(), value: number })),
  numbers: cohortValues,
  fishingMortality: cohortValues,
  fitted: z.array(
    z.object({ survey: z.string(), ...cell, observed: number, fitted: number, residual: number }),
  ),
  withoutYearEffects: headline.optional(),
  profile95: z.tuple([number, optional]).optional(),
  profile: z.array(z.object({ tau: number, deviance: number })).optional(),
  seconds: number,
  evaluations: z.int(),
  gradients: z.int(),
})

export const fitResultSchema: z.ZodType<FitResult> = storedResultSchema.transform(upgradeResult)
