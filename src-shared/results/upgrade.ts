/** Completes a result that an earlier release stored, from its own numbers. Nothing is refitted. */
import type { z } from '../schema'
import { toEstimates } from './estimates'
import { fitResultSchema, type FitResult, type FitWarning } from './fit'
import { whyImpossible } from './plausibility'

export const storedResultSchema = fitResultSchema.partial({ impossible: true, estimates: true })
export type StoredResult = z.infer<typeof storedResultSchema>

export function upgradeResult(stored: StoredResult): FitResult {
  const { model } = stored
  const message = stored.impossible === undefined ? whyImpossible(stored.mortality) : undefined
  const added: FitWarning[] = message ? [{ code: 'impossible-mortality', message }] : []
  return {
    ...stored,
    impossible: stored.impossible ?? message !== undefined,
    warnings: [...added, ...stored.warnings],
    // Only the cohort model is older than the table of estimates.
    estimates: stored.estimates ?? (model.family === 'state-space' ? [] : toEstimates({ ...stored, model })),
  }
}
