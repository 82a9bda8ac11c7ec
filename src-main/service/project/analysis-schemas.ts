import type { Calibration } from '@shared/results/calibration'
import { ENDINGS, type Checks } from '@shared/results/checks'
import { ANALYSIS_NAMES } from '@shared/results/runs'
import { z } from '@shared/schema'
import { mortalityBandSchema, mortalitySchema, number } from './fit-schema'

export const calibrationSchema: z.ZodType<Calibration> = z.object({
  pValue: number,
  pValueWithoutYearEffects: number.optional(),
  interval95: z.tuple([number, number]),
  tau: number,
  detectableTau: number,
  mortality: mortalitySchema.optional(),
  mortalityBand: mortalityBandSchema.optional(),
  replicates: z.int(),
  seed: z.int(),
  monteCarloError: z.object({
    pValue: number,
    low: number,
    high: number,
    tau: number,
    detectableTau: number,
  }),
  refits: z.int(),
  failed: z.int(),
  curve: z.array(z.object({ tau: number, share: number, replicates: z.int() })),
  seconds: number,
})

const finding = z.object({ status: z.enum(['pass', 'caution', 'skipped']), reading: z.string() })
const ending = z.enum(ENDINGS)
const rows = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodArray<z.ZodObject<Shape>> =>
  z.array(z.object(shape))
const tested = finding.extend({ pValues: z.record(z.string(), number) })
const residuals = tested.extend({
  groups: rows({ survey: z.string(), key: z.int(), count: z.int(), mean: number, rootMeanSquare: number }),
})
const differences = rows({ year: z.int(), difference: number })
const omissions = finding.extend({
  refits: rows({
    omitted: z.string(),
    ending,
    tau: number,
    likelihoodRatio: number,
    deviance: number,
    pValue: number.optional(),
  }),
})

export const checksSchema: z.ZodType<Checks> = z.object({
  seed: z.int(),
  seconds: number,
  residualsByYear: residuals,
  residualsByAge: residuals,
  residualsByCohort: residuals,
  residualsBySurvey: residuals,
  quantiles: tested.extend({ points: rows({ normal: number, residual: number, low: number, high: number }) }),
  retrospective: finding.extend({
    peels: rows({
      lastYear: z.int(),
      ending,
      tau: number,
      numbers: differences,
      fishingMortality: differences,
    }),
    mohnsRho: z.object({ numbers: number, fishingMortality: number }),
  }),
  withoutSurvey: omissions,
  withoutYear: omissions,
  restarts: finding.extend({
    foundHigher: z.boolean().optional(),
    restarts: rows({ ending, tau: number, gain: number }),
  }),
  correlations: finding.extend({ parameters: z.array(z.string()), matrix: z.array(z.array(number)) }),
  mortalityProfile: finding.extend({
    points: rows({ M: number, deviance: number, tau: number }),
    failed: z.int(),
  }),
  laplaceError: finding.extend({
    draws: z.int(),
    points: rows({ tau: number, error: number, monteCarloError: number, effectiveDraws: number }),
  }),
  selfTest: finding.extend({
    replicates: z.int(),
    failed: z.int(),
    taus: z.array(number),
    parameters: rows({ name: z.string(), truth: number, median: number, low: number, high: number }),
  }),
})

export const refusalsSchema = z.partialRecord(
  z.enum(ANALYSIS_NAMES),
  z.object({ code: z.string(), message: z.string() }),
)
