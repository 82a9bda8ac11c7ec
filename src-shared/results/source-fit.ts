import { z } from '../schema'
import { verdictOf, verdictSchema, type Evidence } from './verdict'

/** What the fit behind a study or a plan had found when that began. Early runs have only `identified`. */
export const findingSchema = z.object({
  identified: z.boolean(),
  verdict: verdictSchema.optional(),
  fittedTau: z.number().optional(),
})
export type SourceFinding = z.infer<typeof findingSchema>

export function findingOf(fit: Evidence): Required<SourceFinding> {
  const { identified, tau } = fit.result
  return { identified, verdict: verdictOf(fit), fittedTau: tau }
}
