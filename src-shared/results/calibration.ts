import { computed, z } from '../schema'
import { intervalSchema, mortalityBandSchema, yearMortalitySchema } from './fit'

/** Where the observed statistic falls among those simulated at one τ. */
const pointSchema = z.object({
  tau: computed,
  /** The share of simulated data sets that look less variable than the real one. */
  share: computed,
  replicates: z.int(),
})
export type CalibrationPoint = z.infer<typeof pointSchema>

const catchBreakSchema = z.object({
  /** The first year after the change. */
  year: z.int(),
  /** The share of the catch that is reported from then on, against that before. */
  reported: computed,
  likelihoodRatio: computed,
})
export type CatchBreak = z.infer<typeof catchBreakSchema>

/** Inference on τ whose error rates are set by simulating from the fit. */
export const calibrationSchema = z.object({
  /** For τ = 0. */
  pValue: computed,
  /** The same test in the model without survey year effects, when this one has them. */
  pValueWithoutYearEffects: computed.optional(),
  /** A sudden change in the reporting of catch that the data show. Every result here then allows for it. */
  catchBreak: catchBreakSchema.optional(),
  interval95: intervalSchema,
  /** Where the fit's settings ask for another level. */
  level: z.number().optional(),
  interval: intervalSchema.optional(),
  /** Corrected for bias: as likely to be too high as too low. */
  tau: computed,
  /** The least τ that these data would detect with 80% power; null if none would be. */
  detectableTau: computed.nullable(),
  /** With τ held at the corrected value. Early runs lack it, as does one whose refit failed. */
  mortality: z.array(yearMortalitySchema).optional(),
  /** Up to the interval's upper limit. The same runs lack it. */
  mortalityBand: mortalityBandSchema.optional(),
  /** The data sets simulated at each τ that decides a result. */
  replicates: z.int(),
  seed: z.int(),
  /** Standard errors that come from the number of replicates alone. */
  monteCarloError: z.object({
    pValue: computed,
    low: computed,
    high: computed.nullable(),
    tau: computed,
    detectableTau: computed.nullable(),
  }),
  /** All the refits, and those among them that did not converge and were left out. */
  refits: z.int(),
  failed: z.int(),
  curve: z.array(pointSchema),
  seconds: computed,
})
export type Calibration = z.infer<typeof calibrationSchema>

/** What a calibration has found so far. */
export type EarlyAnswer = Pick<Calibration, 'pValue' | 'replicates'> &
  Partial<Pick<Calibration, 'interval95'>>
