/** Completes a result that an earlier release stored, from its own numbers. Nothing is refitted. */
import { toEstimates } from './estimates'
import type { FitResult, FitWarning } from './fit'
import { whyImpossible } from './plausibility'

type Added = 'impossible' | 'estimates'
export type StoredResult = Omit<FitResult, Added> & Partial<Pick<FitResult, Added>>

export function upgradeResult(stored: StoredResult): FitResult {
  const message = stored.impossible === undefined ? whyImpossible(stored.mortality) : undefined
  const added: FitWarning[] = message ? [{ code: 'impossible-mortality', message }] : []
  return {
    ...stored,
    impossible: stored.impossible ?? message !== undefined,
    warnings: [...added, ...stored.warnings],
    estimates: stored.estimates ?? toEstimates(stored),
  }
}
