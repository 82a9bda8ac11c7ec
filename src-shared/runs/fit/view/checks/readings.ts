/** What each check is called, and what to do when it calls for caution. */
import type { CheckName, Checks } from '../../../../results/checks'

export const CHECKS: Record<CheckName, { title: string; advice: string }> = {
  residualsByYear: {
    title: 'Residuals by year',
    advice: 'Look for a change of gear, vessel or area in those years, and split the survey there.',
  },
  residualsByAge: { title: 'Residuals by age', advice: 'Leave out the age that it names, and compare τ.' },
  residualsByCohort: {
    title: 'Residuals by cohort',
    advice: 'Check the age readings, or leave out the cohort that it names and compare τ.',
  },
  residualsBySurvey: {
    title: 'Residuals by survey',
    advice: 'Look for a year in which the survey’s noise changes, and split it there.',
  },
  quantiles: { title: 'Q-Q plot', advice: 'Check that index in its file, or leave it out and compare τ.' },
  retrospective: { title: 'Retrospective analysis', advice: 'Leave out the last years, and compare τ.' },
  withoutSurvey: {
    title: 'Each survey left out',
    advice: 'Fit without that survey, and report both verdicts.',
  },
  withoutYear: {
    title: 'Each year left out',
    advice: 'Check that year’s catch and indices, and report that it matters.',
  },
  restarts: {
    title: 'Restarts',
    advice: 'Try a simpler model, such as one with q tied across the older ages.',
  },
  correlations: {
    title: 'Parameter correlations',
    advice: 'Fix one of those parameters, or tie q, and compare τ.',
  },
  mortalityProfile: { title: 'Profile of M', advice: 'Fix M at other plausible values, and compare τ.' },
  laplaceError: { title: 'Laplace error', advice: 'Quote the calibrated results only.' },
  selfTest: { title: 'Self-test', advice: 'Quote the corrected τ, and not the fitted one.' },
}
export const CHECK_NAMES = Object.keys(CHECKS) as CheckName[]

/** A check's reading, followed by the next step if it is a caution. */
export function readingOf(checks: Checks, name: CheckName): string {
  const { status, reading } = checks[name]
  return status === 'caution' ? `${reading} ${CHECKS[name].advice}` : reading
}

/** `gist` is the first sentence of the reading. */
export function cautionsOf(checks: Checks): { title: string; gist: string }[] {
  const sentences = new Intl.Segmenter('en', { granularity: 'sentence' })
  return CHECK_NAMES.filter((name) => checks[name].status === 'caution').map((name) => ({
    title: CHECKS[name].title,
    gist: sentences.segment(checks[name].reading).containing(0)?.segment.trim() ?? '',
  }))
}
