import type { Plan } from '@shared/results/plan'
import { findingSchema } from '@shared/results/source-fit'
import { z } from '@shared/schema'
import { modelSettingsSchema } from '@shared/settings/model'
import { planSettingsSchema } from '@shared/settings/plan'

const number = z.number()
const optional = number.nullable()
const point = z.object({ value: number, power: optional, error: optional, failed: z.int() })
const curve = z.object({
  points: z.array(point).min(1),
  least: optional,
  leastRange: z.tuple([optional, optional]),
})

const future = z.object({
  lastYear: z.int(),
  fittedAt: number,
  recruitments: z.int(),
  rates: z.array(z.object({ class: z.int(), fishing: number, natural: number })),
  surveys: z.array(
    z.object({
      name: z.string(),
      continues: z.boolean(),
      classes: z.array(z.int()),
      yearShare: number,
      indexShare: number,
      sigma: number,
      omega: number,
    }),
  ),
  copied: z.string(),
})

/** A stored plan has all its settings, so none may fall back on a default. */
const { tau, horizon, survey, years, surveys, cv, replicates, seed } = planSettingsSchema.shape

/** A plan of a stock, which is always from a fit. */
export const planSchema = z.object({
  source: z.object({
    fit: z.object({
      name: z.string(),
      stock: z.string(),
      simulated: z.boolean(),
      converged: z.boolean(),
      ...findingSchema.shape,
    }),
  }),
  settings: z.object({
    tau: tau.unwrap(),
    horizon: horizon.unwrap(),
    survey,
    years: years.unwrap(),
    surveys: surveys.unwrap(),
    cv: cv.unwrap(),
    replicates: replicates.unwrap(),
    seed: seed.unwrap(),
  }),
  result: z.object({
    model: modelSettingsSchema,
    today: point,
    tau: curve,
    years: curve,
    surveys: curve,
    cv: curve,
    future,
    dataSets: z.int(),
    failed: z.int(),
    seconds: number,
  }),
  appVersion: z.string(),
}) satisfies z.ZodType<Plan>
