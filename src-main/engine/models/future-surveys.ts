/** Which of a fit's surveys a plan carries on, and which it copies. */
import type { FutureSurvey } from '@shared/runs/plan/schema'
import { InputError } from '@shared/stock/messages'

/** The future is like this many of a fit's last years. */
export const RECENT_YEARS = 5

export function refuseIfNoneContinues(surveys: FutureSurvey[]): void {
  if (surveys.some(({ continues }) => continues)) return
  throw new InputError({
    code: 'no-active-survey',
    cause: `No survey of this fit has an index in the last ${RECENT_YEARS} catch years, so none would continue.`,
    remedy: 'Add the recent surveys, or plan from a design.',
  })
}

/** Without a name, the largest of those that continue. An index without ages has one value a year. */
export function chooseSurvey(surveys: FutureSurvey[], name: string | undefined): number {
  if (name === undefined) {
    const sizes = surveys.map(
      (one) => Number(one.continues) * Math.max(one.classes.length, 1) * one.yearShare * one.indexShare,
    )
    return sizes.indexOf(Math.max(...sizes))
  }
  const chosen = surveys.findIndex((survey) => survey.name === name)
  if (chosen >= 0) return chosen
  throw new InputError({
    code: 'unknown-survey',
    cause: `This fit has no survey "${name}" to copy.`,
    remedy: `Choose among: ${surveys.map((survey) => `"${survey.name}"`).join(', ')}.`,
  })
}
