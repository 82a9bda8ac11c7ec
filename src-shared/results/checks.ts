/** The diagnostics of a fit. docs/checks.md says what each does and when it cautions. */
import { computed, rows, z } from '../schema'

const finding = z.object({
  /** `skipped` if the check does not apply to this fit, or too few of its refits worked. */
  status: z.enum(['pass', 'caution', 'skipped']),
  reading: z.string(),
})
export type Finding = z.infer<typeof finding>

/** How a refit ended. Only a `peak` is an estimate: in the next two the likelihood rises without one. */
const ending = z.enum(['peak', 'survey-fitted-exactly', 'cohorts-ran-off', 'mortality-below-zero', 'failed'])
export type Ending = z.infer<typeof ending>

/** Null where a refit gave no value. */
const refitted = computed.nullable()

const tested = finding.extend({
  /** By statistic: the share of data sets, the real one and those simulated from the fit, that are as extreme. */
  pValues: z.record(z.string(), computed),
})

const residuals = tested.extend({
  groups: rows({
    survey: z.string(),
    /** Its year, age or cohort; or 0 and 1 for the earlier and later half of a survey. */
    key: z.int(),
    count: z.int(),
    /** Both in units of σ. */
    mean: computed,
    rootMeanSquare: computed,
  }),
})

/** The peel's value over the whole fit's, less 1, for the cohorts that both have. */
const differences = rows({ year: z.int(), difference: computed })

const omissions = finding.extend({
  refits: rows({
    /** A survey's name, or a year. */
    omitted: z.string(),
    ending,
    tau: refitted,
    likelihoodRatio: refitted,
    /** Twice the log-likelihood that the remaining data lose at the whole fit's τ. */
    deviance: refitted,
    /** The calibrated test of constant mortality, on the refit that has the least evidence left. */
    pValue: computed.optional(),
  }),
})

const yearly = rows({ year: z.int(), estimate: computed })
/** A stock without weights and maturity has no SSB. */
const stockTrends = z.object({ ssb: yearly, meanF: yearly, recruits: yearly })
export type StockTrends = z.infer<typeof stockTrends>
export const TRENDS = ['ssb', 'meanF', 'recruits'] as const
export type Trend = (typeof TRENDS)[number]
export const TREND_WORDS: Record<Trend, string> = { ssb: 'SSB', meanF: 'mean F', recruits: 'recruits' }

const stockRetrospective = z.object({
  /** A peel that failed has empty series. */
  peels: z.array(stockTrends.extend({ lastYear: z.int(), ending, tau: refitted })),
  mohnsRho: z.object({ ssb: refitted, meanF: refitted, recruits: refitted }),
})
export type StockRetrospective = z.infer<typeof stockRetrospective>

/** How many data sets simulated from the fit were measured, and how many of them showed as much as the real one. */
const chance = z.object({ simulated: z.int(), asLarge: z.int() })
export type Chance = z.infer<typeof chance>

const cohortChecksSchema = z.object({
  family: z.literal('cohort').optional(),
  seed: z.int(),
  seconds: computed,
  residualsByYear: residuals,
  residualsByAge: residuals,
  residualsByCohort: residuals,
  residualsBySurvey: residuals,
  quantiles: tested.extend({
    /** `low` and `high` hold 95% of the simulated data sets. */
    points: rows({ normal: computed, residual: computed, low: computed, high: computed }),
  }),
  retrospective: finding.extend({
    peels: rows({
      lastYear: z.int(),
      ending,
      tau: refitted,
      numbers: differences,
      fishingMortality: differences,
    }),
    mohnsRho: z.object({ numbers: refitted, fishingMortality: refitted }),
    chance: chance.optional(),
  }),
  withoutSurvey: omissions,
  withoutYear: omissions,
  restarts: finding.extend({
    /** Set if one ended at a proper peak above the fit's. */
    foundHigher: z.boolean().optional(),
    /** `gain` is in log-likelihood over the fit. */
    restarts: rows({ ending, tau: refitted, gain: refitted }),
  }),
  correlations: finding.extend({ parameters: z.array(z.string()), matrix: z.array(z.array(computed)) }),
  mortalityProfile: finding.extend({
    /** `M` is added to any known mortality. The deviance is measured from the best of these points. */
    points: rows({ M: computed, deviance: computed, tau: computed }),
    failed: z.int(),
  }),
  laplaceError: finding.extend({
    draws: z.int(),
    /** `error` is the sampled log-likelihood less the Laplace approximation. */
    points: rows({ tau: computed, error: computed, monteCarloError: computed, effectiveDraws: computed }),
  }),
  selfTest: finding.extend({
    replicates: z.int(),
    failed: z.int(),
    taus: z.array(computed),
    /** `low` and `high` are the 5% and 95% points of the refits. */
    parameters: rows({ name: z.string(), truth: computed, median: computed, low: computed, high: computed }),
  }),
})
export type CohortChecks = z.infer<typeof cohortChecksSchema>

const processResidual = z.object({
  process: z.enum(['recruitment', 'survival', 'fishing', 'mortality', 'drift']),
  /** Of a drift. */
  fleet: z.string().optional(),
  year: z.int(),
  /** The first of the ages that share it; null if all do. */
  age: z.int().nullable(),
  residual: computed,
})
export type ProcessResidual = z.infer<typeof processResidual>

const stateSpaceChecksSchema = cohortChecksSchema
  .omit({ withoutYear: true, correlations: true, mortalityProfile: true, laplaceError: true })
  .extend({
    family: z.literal('state-space'),
    /** The catch is fleet 1. An index of biomass has no age. An observation that nothing could predict has no row. */
    oneStepResiduals: rows({
      fleet: z.int(),
      name: z.string(),
      year: z.int(),
      age: z.int().nullable(),
      residual: computed,
    }),
    processResiduals: tested.extend({ residuals: z.array(processResidual) }),
    retrospective: finding.extend({ peels: stockRetrospective.shape.peels, chance: chance.optional() }),
    mohnsRho: stockRetrospective.shape.mohnsRho,
    stockWithoutSurvey: finding.extend({
      refits: z.array(stockTrends.extend({ omitted: z.string(), ending })),
      chance: chance.optional(),
    }),
    selfTest: cohortChecksSchema.shape.selfTest.extend({
      /** Of the estimate over the truth, less 1. */
      errors: rows({ trend: z.enum(TRENDS), year: z.int(), median: computed, low: computed, high: computed }),
    }),
  })
export type StateSpaceChecks = z.infer<typeof stateSpaceChecksSchema>

export const checksSchema = z.discriminatedUnion('family', [cohortChecksSchema, stateSpaceChecksSchema])
export type Checks = z.infer<typeof checksSchema>

export type NamesIn<Own> = { [Key in keyof Own]-?: Own[Key] extends Finding ? Key : never }[keyof Own]
export type CheckName = NamesIn<CohortChecks> | NamesIn<StateSpaceChecks>

export type ResidualCheck = z.infer<typeof residuals>
export type ResidualGroup = ResidualCheck['groups'][number]
export type QuantileCheck = CohortChecks['quantiles']
export type Retrospective = CohortChecks['retrospective']
export type Peel = Retrospective['peels'][number]
export type Omissions = z.infer<typeof omissions>
export type LeaveOutFit = Omissions['refits'][number]
export type Restarts = CohortChecks['restarts']
export type Correlations = CohortChecks['correlations']
export type MortalityProfile = CohortChecks['mortalityProfile']
export type LaplaceError = CohortChecks['laplaceError']
export type SelfTest = CohortChecks['selfTest']
