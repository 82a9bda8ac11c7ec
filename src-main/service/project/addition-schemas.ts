import { z } from '@shared/schema'
import { number } from './fit-schema'
import type { Calibration } from '@shared/results/calibration'

export const calibrationSchema: z.ZodType<Calibration> = z.object({
  pValue: number,
  pValueWithoutYearEffects: number.optional(),
  interval95: z.tuple([number, number]),
  tau: number,
  detectableTau: number,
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
