import { calibrationSchema } from '../../results/calibration'
import { checksSchema } from '../../results/checks'
import type { FitResult, StateSpaceResult } from '../../results/fit'
import type { RunHeader, StockVersion } from '../../results/runs'
import { storedResultSchema } from '../../results/upgrade'
import { withoutDefaults, z } from '../../schema'
import { fitSettingsSchema } from '../../settings/fit'

export const ANALYSIS_NAMES = ['calibration', 'checks'] as const
export type AnalysisName = (typeof ANALYSIS_NAMES)[number]

/** Slow results that are appended to a fit, which itself never changes. Each records its seed. */
const analysesSchema = z.object({
  calibration: calibrationSchema.optional(),
  checks: checksSchema.optional(),
  /** Why one of those that was asked for could not be made. */
  refusals: z
    .partialRecord(z.enum(ANALYSIS_NAMES), z.object({ code: z.string(), message: z.string() }))
    .optional(),
})
export type PostFitAnalyses = z.infer<typeof analysesSchema>

export const storedFitSchema = analysesSchema.extend({
  settings: withoutDefaults(fitSettingsSchema),
  result: storedResultSchema,
  appVersion: z.string(),
})

/** A fit with all that reproduces it. */
export interface Fit extends z.infer<typeof storedFitSchema> {
  data: StockVersion
  result: FitResult
}

export interface StateSpaceFit extends Fit {
  result: StateSpaceResult
}

export function isStateSpace<One extends Pick<Fit, 'result'>>(
  fit: One,
): fit is One & { result: StateSpaceResult } {
  return fit.result.model.family === 'state-space'
}

export interface FitRun extends RunHeader, Fit {
  kind: 'fit'
}
