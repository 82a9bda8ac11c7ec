/** The checks of a fit: their readings in one table, then a figure for each. */
import type { CheckName, Checks, Finding } from '../../../../results/checks'
import type { Fit } from '../../schema'
import {
  correlationsChart,
  laplaceChart,
  mortalityProfileChart,
  restartsChart,
  selfTestChart,
  selfTestTable,
  tauByMortalityChart,
} from './likelihood'
import { CHECK_NAMES, CHECKS, readingOf } from './readings'
import { byAgeChart, bySurveyChart, meansChart, quantilesChart } from './residuals'
import { peelsChart, peelsTable, withoutSurveyChart, withoutYearChart } from './stability'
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
  const count = (status: Finding['status']): number =>
    CHECK_NAMES.filter((name) => checks[name].status === status).length
  const [passed, cautions] = [count('pass'), count('caution')]
  const lead =
    cautions === 0
      ? `All ${counted(passed, 'check')} that could be run pass.`
      : `${cautions} of ${counted(passed + cautions, 'check')} ${cautions === 1 ? 'calls' : 'call'} for caution.`
  const order = ['caution', 'pass', 'skipped']
  const table: Table = {
    kind: 'table',
    id: 'checks',
    title: 'What each check found',
    caption: `Seed ${checks.seed}; ${duration(checks.seconds)}. A caution is a reason to look, and does not by itself make τ wrong. No check can tell misreported catch from mortality.`,
    columns: [
      { title: 'Check' },
      { title: 'Result', badges: { Pass: 'accent', Caution: 'warning' } },
      { title: 'Reading' },
    ],
    rows: CHECK_NAMES.toSorted(
      (a, b) => order.indexOf(checks[a].status) - order.indexOf(checks[b].status),
    ).map((name) => [CHECKS[name].title, STATUS_WORDS[checks[name].status], readingOf(checks, name)]),
  }
  const reason = fault(result)
  return [
    paragraph(reason ? `This fit ${reason}, and no check can make up for that. ${lead}` : lead, 'lead'),
    table,
  ]
}

function figures({ result, data }: Fit, checks: Checks): ViewNode[] {
  const figure = (
    id: string,
    title: string,
    caption: string,
    chart: ChartSpec,
    status?: Figure['status'],
  ): Figure[] =>
    chart.series.some(({ points }) => points.length > 0)
      ? [{ kind: 'figure', id: `check-${id}`, title, caption, status, size: 'half', chart }]
      : []
  const of = (name: CheckName, chart: ChartSpec): Figure[] => {
    const { status } = checks[name]
    const id = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)
    return figure(
      id,
      CHECKS[name].title,
      readingOf(checks, name),
      chart,
      status === 'skipped' ? undefined : status,
    )
  }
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
  if (!fit.checks) return []
  const nodes = [...summary(fit, fit.checks), ...figures(fit, fit.checks)]
  return [withWarnings(section(CHECKS_SECTION, 'Checks', nodes), fit.result)]
}
