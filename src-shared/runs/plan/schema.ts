import type { RunHeader } from '../../results/runs'
import { findingSchema } from '../../results/verdict'
import { rows, withoutDefaults, z } from '../../schema'
import { modelSettingsSchema } from '../../settings/model'
import { planDesignSchema, planSettingsSchema } from '../../settings/plan'

const orNull = z.number().nullable()

const pointSchema = z.object({
  /** More years, added surveys, a multiple of today's CV, or τ. */
  value: z.number(),
  /** The chance of detection and its Monte Carlo standard error; null if too many data sets failed. */
  power: orNull,
  error: orNull,
  /** Data sets left out because a refit did not converge. */
  failed: z.int(),
})
export type PowerPoint = z.infer<typeof pointSchema>

const curveSchema = z.object({
  /** In order of growing effort, from none. */
  points: z.array(pointSchema).min(1),
  /** The least effort that gives 80%; null if no point does. */
  least: orNull,
  /** Where the upper and lower edges of the 95% Monte Carlo band reach 80%; null for an edge that does not. */
  leastRange: z.tuple([orNull, orNull]),
})
export type PowerCurve = z.infer<typeof curveSchema>

/** A survey as the future repeats it. */
const futureSurveySchema = z.object({
  name: z.string(),
  /** Whether it was active in the last five years. */
  continues: z.boolean(),
  /** Its ages, or its cohorts if the stock has no ages. An index of biomass has neither. */
  classes: z.array(z.int()),
  /** The chance that it runs in a year, and that it then has an index for each age. */
  yearShare: z.number(),
  indexShare: z.number(),
  sigma: z.number(),
  omega: z.number(),
})
export type FutureSurvey = z.infer<typeof futureSurveySchema>

/** What the future of a fit is made from. */
const futureSchema = z.object({
  lastYear: z.int(),
  /** The τ at which the fit's other parameters were taken: corrected for bias, by the plan's own calibration. */
  fittedAt: z.number(),
  /** How many of its own recruitments are resampled; 0 if its cohorts only live on. */
  recruitments: z.int(),
  /** By age, or by cohort if there are no recruits. */
  rates: rows({ class: z.int(), fishing: z.number(), natural: z.number() }),
  surveys: z.array(futureSurveySchema),
  copied: z.string(),
})
export type FutureFacts = z.infer<typeof futureSchema>

const resultSchema = z.object({
  model: modelSettingsSchema,
  /** The chance of detecting the given τ with the data as they are. */
  today: pointSchema,
  /** The same against τ. Its `least` is the smallest τ detectable today. */
  tau: curveSchema,
  years: curveSchema,
  surveys: curveSchema,
  cv: curveSchema,
  /** Only from a fit. */
  future: futureSchema.optional(),
  dataSets: z.int(),
  failed: z.int(),
  seconds: z.number(),
})
export type PlanResult = z.infer<typeof resultSchema>

/** The fit that a plan was made from, as it was then. */
const fitSchema = findingSchema.extend({
  name: z.string(),
  stock: z.string(),
  simulated: z.boolean(),
  converged: z.boolean(),
})
export type PlannedFit = z.infer<typeof fitSchema>

const fromFit = z.object({ fit: fitSchema })

const planSchema = z.object({
  source: z.union([fromFit, z.object({ design: planDesignSchema })]),
  settings: withoutDefaults(planSettingsSchema),
  result: resultSchema,
  appVersion: z.string(),
})
export type Plan = z.infer<typeof planSchema>

/** A plan of a stock is always from a fit. */
export const planOfStockSchema = planSchema.extend({
  source: fromFit,
  result: resultSchema.required({ future: true }),
})

export interface PlanRun extends RunHeader, Plan {
  kind: 'plan'
}
