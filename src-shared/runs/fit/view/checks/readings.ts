/** What each check is called, and what to do when it calls for caution. */
import type {
  CheckName,
  Checks,
  CohortChecks,
  Finding,
  NamesIn,
  StateSpaceChecks,
} from '../../../../results/checks'

interface Row {
  title: string
  advice: string
}

const COHORT: Record<NamesIn<CohortChecks>, Row> = {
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

/** The advice must suit a fit that has no τ, too. */
const STATE_SPACE: Record<NamesIn<StateSpaceChecks>, Row> = {
  residualsByYear: {
    ...COHORT.residualsByYear,
    advice:
      'Look for a change of gear, area or reporting there. Allow that fleet drift and year effects, or if it has them, leave out those years and compare.',
  },
  residualsByAge: {
    ...COHORT.residualsByAge,
    advice: 'Give that age a q, F or σ of its own in the model’s structure, and compare.',
  },
  residualsByCohort: {
    ...COHORT.residualsByCohort,
    advice: 'Check the age readings, or leave out the cohort that it names and compare.',
  },
  residualsBySurvey: {
    title: 'Residuals by fleet',
    advice:
      'Look for a year in which its sampling changed; split a survey there, or leave out its noisier years and compare.',
  },
  quantiles: { ...COHORT.quantiles, advice: 'Check that value in its file, or leave it out and compare.' },
  processResiduals: {
    title: 'Process residuals',
    advice:
      'Look for a change in the data there, and compare with a model that lets mortality vary by age or persist between years.',
  },
  retrospective: {
    ...COHORT.retrospective,
    advice:
      'Report ρ beside the last year’s estimates, and see whether allowing for drift or varying mortality shrinks it.',
  },
  stockWithoutSurvey: {
    title: 'The stock without each survey',
    advice: 'Look for why the surveys disagree, and report the stock both with and without that one.',
  },
  withoutSurvey: { ...COHORT.withoutSurvey, title: 'τ without each survey' },
  restarts: {
    ...COHORT.restarts,
    advice: 'Try a simpler model, such as one with drift in fewer fleets, and see whether the answer holds.',
  },
  selfTest: {
    ...COHORT.selfTest,
    advice: 'Quote intervals and not single values, and compare with a simpler model.',
  },
}

interface Reading extends Finding {
  name: CheckName
  title: string
  /** The reading, followed by the next step if it is a caution. */
  text: string
}

function withRows<Name extends CheckName>(
  rows: Record<Name, Row>,
  findings: Record<NoInfer<Name>, Finding>,
): Reading[] {
  return (Object.keys(rows) as Name[]).map((name) => {
    const { status, reading } = findings[name]
    const { title, advice } = rows[name]
    return { name, title, status, reading, text: status === 'caution' ? `${reading} ${advice}` : reading }
  })
}

export function readingsOf(checks: Checks): Reading[] {
  return checks.family === 'state-space' ? withRows(STATE_SPACE, checks) : withRows(COHORT, checks)
}

/** `gist` is the first sentence of the reading. */
export function cautionsOf(checks: Checks): { title: string; gist: string }[] {
  const sentences = new Intl.Segmenter('en', { granularity: 'sentence' })
  return readingsOf(checks)
    .filter(({ status }) => status === 'caution')
    .map(({ title, reading }) => ({
      title,
      gist: sentences.segment(reading).containing(0)?.segment.trim() ?? '',
    }))
}
