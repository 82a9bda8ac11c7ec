import { byName, computed, openName, rows, z } from '../schema'
import type { CohortSettings } from '../settings/cohort'
import { fitSettingsSchema } from '../settings/fit'
import { modelSettingsSchema } from '../settings/model'
import type { StateSpaceSettings } from '../settings/state-space/settings'
import { noticeSchema } from '../stock/messages'
import { estimateSchema, namedEstimatesSchema } from './estimates'

/** The gravest come first, and a fit lists its warnings in this order. */
export const WARNING_CODES = [
  'not-converged',
  'not-identified',
  'sigma-at-bound',
  'numbers-unbounded',
  'impossible-mortality',
  'catch-as-shares',
  'survey-as-shares',
  'length-classes',
  'plus-group-changes',
  'unsupported-ignored',
  'higher-peak',
  'improper-peak',
  'approximation-fails',
  'm-at-bound',
  'm-estimated-with-catch',
  'missing-catch-years',
  'initial-anchor-with-catch',
  'fitted-exactly',
  'level-differs',
  'unseen-cohort',
  'year-effects-matter',
  'year-effects-off',
  'large-year-effects',
  'rho-at-bound',
  'survivors-at-bound',
  'high-fishing-mortality',
  'negative-mortality',
  'arbitrary-scale',
  'no-upper-limit',
  'profile-incomplete',
] as const
export type WarningCode = (typeof WARNING_CODES)[number]

const warningSchema = z.object({ code: openName<WarningCode>(), message: z.string() })
export type FitWarning = z.infer<typeof warningSchema>

/** A null upper limit means that the data set none. */
export const intervalSchema = z.tuple([computed, computed.nullable()])
export type Interval = z.infer<typeof intervalSchema>

const profilePointSchema = z.object({
  tau: computed,
  /** Twice the log-likelihood lost by holding τ here. It is negative at a higher peak than the fit's. */
  deviance: computed,
})
export type ProfilePoint = z.infer<typeof profilePointSchema>

export const yearMortalitySchema = z.object({
  year: z.int(),
  /** The known mortality's mean over `mortalityAges`, plus M, covariates and ε. */
  mortality: computed,
  /** The same without ε. */
  baseline: computed,
  /** The known mortality alone. Only the state-space model gives it. */
  assumed: computed.optional(),
  /** The pointwise 95% band if τ is as estimated; null where the fit has no standard errors. */
  low: computed.nullable(),
  high: computed.nullable(),
  /** Whether mortality is below zero at any modelled age. */
  negative: z.boolean(),
})
export type YearMortality = z.infer<typeof yearMortalitySchema>

/** Pointwise 95% limits on mortality that hold for any τ from the fitted one up to `tau`. */
export const mortalityBandSchema = z.object({
  tau: z.number(),
  years: rows({ year: z.int(), low: computed, high: computed }),
})
export type MortalityBand = z.infer<typeof mortalityBandSchema>

/** Settings that were tried in place of those of a void fit, and gave a sound one. */
const remedySchema = z.object({
  /** An instruction, such as "Use one σ for all surveys". */
  label: z.string(),
  settings: fitSettingsSchema,
})
export type Remedy = z.infer<typeof remedySchema>

const cell = { year: z.int(), age: z.int(), cohort: z.int() }

const cohortValueSchema = z.object({ ...cell, value: computed })
export type CohortValue = z.infer<typeof cohortValueSchema>

const fittedIndexSchema = z.object({
  survey: z.string(),
  ...cell,
  observed: computed,
  /** Includes the survey's year effect. */
  fitted: computed,
  /** (log observed - log fitted) / σ */
  residual: computed,
})
export type FittedIndex = z.infer<typeof fittedIndexSchema>

/** What a fit says year by year, and cell by cell. */
const seriesSchema = z.object({
  /** The mode of ε by year. */
  epsilon: byName(computed),
  mortality: z.array(yearMortalitySchema),
  /** The first and last. Without them, as in early runs, each year's mean is over the cohorts that it has. */
  mortalityAges: z.tuple([z.int(), z.int()]).optional(),
  /** At the start of each catch year, and the survivors after each cohort's last. */
  numbers: z.array(cohortValueSchema),
  fishingMortality: z.array(cohortValueSchema),
  fitted: z.array(fittedIndexSchema),
})
export type FitSeries = z.infer<typeof seriesSchema>

/** The limits are exp(log estimate ± 1.96 SE), and null where the fit has no standard errors. */
export const yearEstimateSchema = z.object({
  year: z.int(),
  estimate: computed,
  low: computed.nullable(),
  high: computed.nullable(),
})
export type YearEstimate = z.infer<typeof yearEstimateSchema>

/** What only the state-space model gives. */
const stockSeriesSchema = z.object({
  /** Only with stock weights and maturity. */
  ssb: z.array(yearEstimateSchema).optional(),
  meanF: z.array(yearEstimateSchema),
  recruits: z.array(yearEstimateSchema),
  naturalMortality: z.array(cohortValueSchema),
  /** For a survey, its catchability; for the catch, the share reported. Each is 1 in the fleet's first year. */
  drifts: rows({ fleet: z.string(), years: z.array(yearEstimateSchema) }),
  /** L, the multiple of the known mortality. */
  mLevel: computed,
  rhoAge: computed.optional(),
  /** τ / (L m̄), for proportional deviations. */
  logMortalitySd: computed.optional(),
  /** From this model's own data rules. */
  notices: z.array(noticeSchema),
})
export type StockSeries = z.infer<typeof stockSeriesSchema>

const outcomeSchema = namedEstimatesSchema.pick({ tau: true, tauAtBound: true }).extend({
  logLik: computed,
  /** 2 × (logLik − its maximum with τ at the bound). Uncalibrated. It can be negative if τ is fixed. */
  likelihoodRatio: computed,
  converged: z.boolean(),
  /** False if the data cannot tell some parameters apart, or a survey is fitted exactly. */
  identified: z.boolean(),
  /** True if natural mortality comes out at a level that no stock can have. */
  impossible: z.boolean(),
})

export const fitResultSchema = z.object({
  ...outcomeSchema.shape,
  ...namedEstimatesSchema.shape,
  ...seriesSchema.shape,
  ...stockSeriesSchema.partial().shape,
  model: modelSettingsSchema,
  warnings: z.array(warningSchema),
  /** For a void fit. Null if simpler settings were tried, and none gave a sound fit. */
  remedy: remedySchema.nullish(),
  observations: z.int(),
  /** How many were estimated, counting those that REML integrates out. Early runs lack it. */
  parameterCount: z.int().optional(),
  /** Every parameter of the model. */
  estimates: z.array(estimateSchema),
  /** Up to the profile's upper limit. */
  mortalityBand: mortalityBandSchema.optional(),
  /** The same model without survey year effects, when it has any. */
  withoutYearEffects: outcomeSchema.partial({ impossible: true }).optional(),
  /** Uncalibrated: it holds the true τ less often than 95% of the time. */
  profile95: intervalSchema.optional(),
  /** The same at the level that the settings ask for, if they do. */
  level: z.number().optional(),
  profileInterval: intervalSchema.optional(),
  profile: z.array(profilePointSchema).optional(),
  /** The fit alone: both phases and both peaks. */
  seconds: computed,
  /** Values and gradients of the Laplace objective that the fit used. */
  evaluations: z.int(),
  gradients: z.int(),
})
export type FitResult = z.infer<typeof fitResultSchema>
export type CohortResult = FitResult & { model: CohortSettings }
export type StateSpaceResult = FitResult & StockSeries & { model: StateSpaceSettings }
