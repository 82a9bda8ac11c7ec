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

const stockRetrospective = z.object({
  /** A peel that failed has empty series. */
  peels: z.array(stockTrends.extend({ lastYear: z.int(), ending, tau: refitted })),
  mohnsRho: z.object({ ssb: refitted, meanF: refitted, recruits: refitted }),
})
export type StockRetrospective = z.infer<typeof stockRetrospective>

export const checksSchema = z.object({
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
export type Checks = z.infer<typeof checksSchema>
export type CheckName = Exclude<keyof Checks, 'seed' | 'seconds'>

export type ResidualCheck = z.infer<typeof residuals>
export type ResidualGroup = ResidualCheck['groups'][number]
export type QuantileCheck = Checks['quantiles']
export type Retrospective = Checks['retrospective']
export type Peel = Retrospective['peels'][number]
export type Omissions = z.infer<typeof omissions>
export type LeaveOutFit = Omissions['refits'][number]
export type Restarts = Checks['restarts']
export type Correlations = Checks['correlations']
export type MortalityProfile = Checks['mortalityProfile']
export type LaplaceError = Checks['laplaceError']
export type SelfTest = Checks['selfTest']
