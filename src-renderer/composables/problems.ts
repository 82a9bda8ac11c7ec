import { forScreen } from '@shared/settings/labels'
import { InputError, messageOf, type Problem } from '@shared/stock/messages'

/** Turns anything that was thrown into problems that a screen can show. */
export function problemsOf(error: unknown): Problem[] {
  if (error instanceof InputError) return error.problems.map(forScreen)
  return [
    {
      code: 'unexpected',
      cause: messageOf(error),
      remedy: 'Try again, and restart Taufit if it keeps happening.',
    },
  ]
}
