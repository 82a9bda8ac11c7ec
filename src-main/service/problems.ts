import { InputError, messageOf, type Problem } from '@shared/stock/messages'

/** Any failure, as problems that a host can show. */
export function problemsOf(error: unknown): Problem[] {
  if (error instanceof InputError) return error.problems
  const cause = `Taufit met an unexpected error: ${messageOf(error)}`
  return [{ code: 'internal', cause, remedy: 'What was saved before is safe. Try again.' }]
}
