/** The checks of a fit: their readings in one table, then a figure for each. */
import type { CheckName, Checks, CohortChecks, Finding } from '../../../../results/checks'
import { isStateSpace, type Fit } from '../../schema'
import { checkFigure, figure } from './figures'
import {
  correlationsChart,
  laplaceChart,
  mortalityProfileChart,
  restartsChart,
  selfTestChart,
  selfTestTable,
  tauByMortalityChart,
} from './likelihood'
import { readingsOf } from './readings'
import { byAgeChart, bySurveyChart, meansChart, quantilesChart } from './residuals'
import { peelsChart, peelsTable, withoutSurveyChart, withoutYearChart } from './stability'
import { stateSpaceFigures } from './state-space'
import { fault } from '../verdict'
import { withWarnings } from '../warnings'
import { paragraph, section } from '../../../../views/nodes'
import { counted, duration } from '../../../../numbers'
import type { ChartSpec, Figure, Section, Table, ViewNode } from '../../../../views/tree'

export const CHECKS_SECTION = 'checks'

const STATUS_WORDS: Record<Finding['status'], string> = {
  pass: 'Pass',
  caution: 'Caution',
  skipped: 'Not run',
}

function summary({ result }: Fit, checks: Checks): ViewNode[] {
  const readings = readingsOf(checks)
  const count = (status: Finding['status']): number => readings.filter((one) => one.status === status).length
  const [passed, cautions] = [count('pass'), count('caution')]
  const lead =
    cautions === 0
      ? `All ${counted(passed, 'check')} that could be run pass.`
      : `${cautions} of ${counted(passed + cautions, 'check')} ${cautions === 1 ? 'calls' : 'call'} for caution.`
  const meaning =
    checks.family === 'state-space'
      ? 'A caution is a reason to look, and does not by itself make the fit wrong: by chance alone, each check can caution one sound stock in twenty.'
      : 'A caution is a reason to look, and does not by itself make τ wrong.'
  const order = ['caution', 'pass', 'skipped']
  const table: Table = {
    kind: 'table',
    id: 'checks',
    title: 'What each check found',
    caption: `Seed ${checks.seed}; ${duration(checks.seconds)}. ${meaning} No check can tell misreported catch from mortality.`,
    columns: [
      { title: 'Check' },
      { title: 'Result', badges: { Pass: 'accent', Caution: 'warning' } },
      { title: 'Reading' },
    ],
    rows: readings
      .toSorted((a, b) => order.indexOf(a.status) - order.indexOf(b.status))
      .map(({ title, status, text }) => [title, STATUS_WORDS[status], text]),
  }
  const reason = fault(result)
  return [
    paragraph(reason ? `This fit ${reason}, and no check can make up for that. ${lead}` : lead, 'lead'),
    table,
  ]
}

function cohortFigures({ result, data }: Fit, checks: CohortChecks): ViewNode[] {
  const of = (name: CheckName, chart: ChartSpec): Figure[] => checkFigure(checks, name, chart)
  const mortalityIsKnown = data.stock.mortality !== null
  return [
    ...of('residualsByYear', meansChart(checks.residualsByYear, 'Year', 'Residual + year effect (σ)')),
    ...of('residualsByAge', byAgeChart(checks.residualsByAge)),
    ...of('residualsByCohort', meansChart(checks.residualsByCohort, 'Cohort', 'Mean residual (σ)')),
    ...of('residualsBySurvey', bySurveyChart(result.fitted)),
    ...of('quantiles', quantilesChart(checks.quantiles)),
    ...of('correlations', correlationsChart(checks.correlations)),
    ...of('withoutSurvey', withoutSurveyChart(checks.withoutSurvey, result)),
    ...of('withoutYear', withoutYearChart(checks.withoutYear, result)),
    ...of('retrospective', peelsChart(checks.retrospective, 'numbers')),
    ...figure(
      'retrospective-fishing',
      'Retrospective analysis: fishing mortality',
      "Each line is a fit that stops at the year of its dot. Mohn's ρ is the mean height of the dots.",
      peelsChart(checks.retrospective, 'fishingMortality'),
    ),
    ...of('mortalityProfile', mortalityProfileChart(checks.mortalityProfile, result, mortalityIsKnown)),
    ...figure(
      'tau-by-mortality',
      'The fitted τ along the profile of M',
      'A flat line means that τ does not depend on the level of natural mortality.',
      tauByMortalityChart(checks.mortalityProfile, result, mortalityIsKnown),
    ),
    ...of('restarts', restartsChart(checks.restarts)),
    ...of('laplaceError', laplaceChart(checks.laplaceError, result)),
    ...of('selfTest', selfTestChart(checks.selfTest, result)),
    ...[peelsTable(checks.retrospective), selfTestTable(checks.selfTest)].filter(
      ({ rows }) => rows.length > 0,
    ),
  ]
}

/** None until the fit has been checked. */
export function checksSections(fit: Fit): Section[] {
  const { checks } = fit
  if (!checks) return []
  const figures = (): ViewNode[] => {
    if (checks.family !== 'state-space') return cohortFigures(fit, checks)
    return isStateSpace(fit) ? stateSpaceFigures(checks, fit.result) : []
  }
  const nodes = [...summary(fit, checks), ...figures()]
  return [withWarnings(section(CHECKS_SECTION, 'Checks', nodes), fit.result)]
}
