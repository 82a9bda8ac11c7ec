import type { FitResult, WarningCode } from '@shared/results/fit'
import { z } from '@shared/schema'
import { modelChoicesSchema } from '@shared/settings/model'
import { openName } from './stock-schema'

function resultSchema(number: z.ZodType<number>): z.ZodType<FitResult> {
  const optional = number.nullable()
  const byName = z.record(z.string(), number)
  const errorsByName = z.record(z.string(), optional)
  const cell = { year: z.int(), age: z.int(), cohort: z.int() }
  const cohortValues = z.array(z.object({ ...cell, value: number }))
  const headline = z.object({
    tau: number,
    tauAtBound: z.boolean(),
    logLik: number,
    likelihoodRatio: number,
    converged: z.boolean(),
    identified: z.boolean(),
  })
  return headline.extend({
    model: modelChoicesSchema.omit({ preset: true }).required(),
    warnings: z.array(z.object({ code: openName<WarningCode>(), message: z.string() })),
    observations: z.int(),
    tauStandardError: optional,
    M: number,
    sigma: byName,
    omega: byName.optional(),
    rho: number.optional(),
    beta: byName.optional(),
    standardErrors: z.object({
      M: optional,
      rho: optional,
      beta: errorsByName,
      sigma: errorsByName,
      omega: errorsByName,
    }),
    epsilon: byName,
    mortality: z.array(
      z.object({
        year: z.int(),
        mortality: number,
        baseline: number,
        low: optional,
        high: optional,
        negative: z.boolean(),
      }),
    ),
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
}

/** JSON holds a value that is not finite as null, and a fit that went wrong may have some. */
export const fitResultSchema = resultSchema(
  z.custom<number>((value) => value === null || typeof value === 'number', 'it must be a number'),
)
