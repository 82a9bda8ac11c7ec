/** The figures of a state-space fit's checks. */
import { extent, fixed } from '../../../../numbers'
import {
  TREND_WORDS,
  TRENDS,
  type ProcessResidual,
  type StateSpaceChecks,
  type StockTrends,
  type Trend,
} from '../../../../results/checks'
import type { StateSpaceResult } from '../../../../results/fit'
import { bubbles, gridChart } from '../../../../views/age-layout'
import { paragraph, wholeAxis } from '../../../../views/nodes'
import type { ChartPoint, ChartSpec, Figure, Series, Table, ViewNode } from '../../../../views/tree'
import { fleetTitle } from '../state-space/fleets'
import { meanFLabel, recruitsLabel } from '../state-space/stock'
import { checkFigure, figure } from './figures'
import { restartsChart, selfTestChart, selfTestTable } from './likelihood'
import { byAgeChart, bySurveyChart, meansChart, quantilesChart } from './residuals'
import { ENDING_WORDS, withoutSurveyChart } from './stability'

type Cell = Pick<ProcessResidual, 'year' | 'age' | 'residual'>

const ONE_STEP = paragraph(
  'A one-step-ahead residual is the error in predicting an observation from all those before it, in the order of year, fleet and age. If the model is true, they are independent, with mean 0 and SD 1. The first observations, which nothing can predict, have none.',
  'aside',
)

/** Bubbles by year and age, or bars by year where there is only one age. */
function residualFigure(id: string, title: string, cells: Cell[], about = ''): Figure[] {
  if (cells.length === 0) return []
  const isGrid = new Set(cells.map(({ age }) => age)).size > 1
  const series = ['Higher than expected', 'Lower'].map((label, colour): Series => {
    const own = cells.filter(({ residual }) => Number(residual < 0) === colour)
    const values = own.map(({ year, age, residual }) => ({ year, age: age ?? 0, value: residual }))
    return isGrid
      ? { label, colour, mark: 'bubbles', points: bubbles(values, 'age') }
      : {
          label,
          colour,
          mark: 'bars',
          barWidth: 0.8,
          points: values.map(({ year, value }) => ({ x: year, y: value })),
        }
  })
  const years = cells.map(({ year }) => year)
  const chart = isGrid
    ? gridChart(series, 'age')
    : { x: wholeAxis('Year', years), y: { label: 'Residual (SD)' }, series }
  const largest = fixed(extent(cells.map(({ residual }) => Math.abs(residual)))[1], 1)
  const caption = `${about}${isGrid ? 'Area shows the size; the' : 'The'} largest is ${largest} SD. Runs of one colour suggest a misfit.`
  return figure(id, title, caption, chart)
}

function oneStepNodes(checks: StateSpaceChecks): ViewNode[] {
  const { oneStepResiduals } = checks
  const places = oneStepResiduals.map(({ name, year, age, residual }) => ({
    survey: name,
    year,
    ...(age !== null && { cohort: year - age }),
    residual,
  }))
  return [
    ONE_STEP,
    ...[...Map.groupBy(oneStepResiduals, ({ fleet }) => fleet)].flatMap(([fleet, cells]) =>
      residualFigure(`one-step-${fleet}`, `${fleetTitle(cells[0].name)}: one-step-ahead residuals`, cells),
    ),
    ...checkFigure(
      checks,
      'residualsByYear',
      meansChart(checks.residualsByYear, 'Year', 'Mean residual (SD)'),
    ),
    ...checkFigure(checks, 'residualsByAge', byAgeChart(checks.residualsByAge, 'SD')),
    ...checkFigure(
      checks,
      'residualsByCohort',
      meansChart(checks.residualsByCohort, 'Cohort', 'Mean residual (SD)'),
    ),
    ...checkFigure(checks, 'residualsBySurvey', bySurveyChart(places, 'SD', 'Fleet')),
    ...checkFigure(checks, 'quantiles', quantilesChart(checks.quantiles, 'SD')),
  ]
}

function processFigures(checks: StateSpaceChecks): Figure[] {
  const { residuals } = checks.processResiduals
  const of = (...kinds: ProcessResidual['process'][]): ProcessResidual[] =>
    residuals.filter(({ process }) => kinds.includes(process))
  const drawn = 'They are of one random draw of the stock given the data. '
  const drifts = [...Map.groupBy(of('drift'), ({ fleet = '' }) => fleet)].map(
    ([fleet, cells], colour): Series => ({
      label: fleetTitle(fleet),
      mark: 'points',
      colour,
      points: cells.map(({ year, residual }) => ({ x: year, y: residual })),
    }),
  )
  return [
    ...residualFigure('numbers', '', of('recruitment', 'survival')).flatMap(({ chart }) =>
      checkFigure(checks, 'processResiduals', chart, 'recruits and survival'),
    ),
    ...residualFigure('process-fishing', 'Process residuals: steps in F', of('fishing'), drawn),
    ...residualFigure('process-mortality', 'Process residuals: natural mortality', of('mortality'), drawn),
    ...figure(
      'process-drift',
      'Process residuals: steps in drift',
      `${drawn}A step beyond 3 SD suggests a sudden change.`,
      {
        x: wholeAxis(
          'Year',
          of('drift').map(({ year }) => year),
        ),
        y: { label: 'Residual (SD)' },
        series: drifts,
        rules: [{ axis: 'y', value: 0 }],
      },
    ),
  ]
}

const trendsOf = (result: StateSpaceResult): Trend[] => TRENDS.filter((trend) => result[trend])

function labelOf(result: StateSpaceResult, trend: Trend): string {
  return { ssb: 'SSB', meanF: meanFLabel(result), recruits: recruitsLabel(result) }[trend]
}

/** Each refit over the whole fit and its band, from year `from` on. */
function refitsChart(
  result: StateSpaceResult,
  trend: Trend,
  refits: (StockTrends & { label: string })[],
  from = -Infinity,
): ChartSpec {
  const line = (series: StockTrends[Trend]): ChartPoint[] =>
    series.filter(({ year }) => year >= from).map(({ year, estimate }) => ({ x: year, y: estimate }))
  const whole = (result[trend] ?? []).filter(({ year }) => year >= from)
  const band = whole.flatMap(({ year, low, high }) =>
    low === null || high === null ? [] : { x: year, y: low, high },
  )
  const lines = refits
    .map((refit, colour): Series => ({
      label: refit.label,
      mark: 'line',
      colour,
      points: line(refit[trend]),
    }))
    .filter(({ points }) => points.length > 0)
  const own: Series[] = [
    { label: '95% band', mark: 'band', colour: 'muted', inLegend: false, points: band },
    { label: 'All data, with its 95% band', mark: 'dashed', colour: 'muted', points: line(whole) },
  ]
  const ends = lines.map((one): Series => ({
    ...one,
    mark: 'points',
    inLegend: false,
    points: one.points.slice(-1),
  }))
  return {
    x: wholeAxis(
      'Year',
      whole.map(({ year }) => year),
    ),
    y: { label: labelOf(result, trend), min: 0 },
    series: lines.length > 0 ? [...own, ...lines, ...ends] : [],
  }
}

/** Peels part near their ends, which a long history would squeeze. */
const YEARS_BEFORE_PEELS = 12

function retrospectiveFigures(checks: StateSpaceChecks, result: StateSpaceResult): Figure[] {
  const { peels } = checks.retrospective
  const refits = peels.map((peel) => ({ ...peel, label: `To ${peel.lastYear}` }))
  const from = (peels.at(-1)?.lastYear ?? 0) - YEARS_BEFORE_PEELS
  return trendsOf(result).flatMap((trend, position) => {
    const chart = refitsChart(result, trend, refits, from)
    if (position === 0) return checkFigure(checks, 'retrospective', chart, TREND_WORDS[trend])
    const caption = `Each line is a fit that stops at its dot. Mohn's ρ, the dots' mean relative difference from the whole fit, is ${fixed(checks.mohnsRho[trend] ?? 0, 2)}.`
    return figure(
      `retrospective-${trend === 'meanF' ? 'fishing' : trend}`,
      `Retrospective analysis: ${TREND_WORDS[trend]}`,
      caption,
      chart,
    )
  })
}

function withoutSurveyFigures(checks: StateSpaceChecks, result: StateSpaceResult): Figure[] {
  const refits = checks.stockWithoutSurvey.refits.map((refit) => ({
    ...refit,
    label: `Without ${refit.omitted}`,
  }))
  const [first, second] = trendsOf(result)
  return [
    ...checkFigure(checks, 'stockWithoutSurvey', refitsChart(result, first, refits), TREND_WORDS[first]),
    ...figure(
      'stock-without-survey-more',
      `The stock without each survey: ${TREND_WORDS[second]}`,
      'Each line is a fit to the catch and the other surveys.',
      refitsChart(result, second, refits),
    ),
    ...checkFigure(checks, 'withoutSurvey', withoutSurveyChart(checks.withoutSurvey, result)),
  ]
}

function selfTestFigures(checks: StateSpaceChecks, result: StateSpaceResult): Figure[] {
  const [trend] = trendsOf(result)
  const errors = checks.selfTest.errors.filter((one) => one.trend === trend)
  const chart: ChartSpec = {
    x: wholeAxis(
      'Year',
      errors.map(({ year }) => year),
    ),
    y: { label: `${trend === 'ssb' ? 'SSB' : 'Mean F'}, % above the truth` },
    series: [
      {
        label: '90% of refits',
        mark: 'band',
        colour: 'accent',
        points: errors.map(({ year, low, high }) => ({ x: year, y: 100 * low, high: 100 * high })),
      },
      {
        label: 'Median',
        mark: 'line',
        colour: 'accent',
        points: errors.map(({ year, median }) => ({ x: year, y: 100 * median })),
      },
    ],
    rules: [{ axis: 'y', value: 0 }],
  }
  return [
    ...checkFigure(checks, 'selfTest', chart, TREND_WORDS[trend]),
    ...figure(
      'self-test-tau',
      'Self-test: τ',
      'The fitted τ in each data set that was simulated from this fit.',
      selfTestChart(checks.selfTest, result),
    ),
  ]
}

function tables(checks: StateSpaceChecks, result: StateSpaceResult): Table[] {
  const trends = trendsOf(result)
  const hasTau = result.model.deviations !== 'none'
  const peels: Table = {
    kind: 'table',
    id: 'check-peels',
    title: 'The peels of the retrospective analysis',
    caption:
      "Differences from the whole fit are relative, and in the peel's last year. Mohn's ρ is their mean.",
    detail: true,
    columns: [
      { title: 'Last year' },
      ...(hasTau ? [{ title: 'Fitted τ', decimals: 3 }] : []),
      ...trends.map((trend) => ({ title: labelOf(result, trend), decimals: 3 })),
      { title: 'Ending' },
    ],
    rows: checks.retrospective.peels.map((peel) => [
      peel.lastYear,
      ...(hasTau ? [peel.tau] : []),
      ...trends.map((trend) => {
        const [own, whole] = [peel[trend], result[trend]].map((series) =>
          series?.find(({ year }) => year === peel.lastYear),
        )
        return own && whole ? own.estimate / whole.estimate - 1 : null
      }),
      ENDING_WORDS[peel.ending],
    ]),
  }
  return [peels, selfTestTable(checks.selfTest)].filter(({ rows }) => rows.length > 0)
}

export function stateSpaceFigures(checks: StateSpaceChecks, result: StateSpaceResult): ViewNode[] {
  return [
    ...oneStepNodes(checks),
    ...processFigures(checks),
    ...retrospectiveFigures(checks, result),
    ...withoutSurveyFigures(checks, result),
    ...checkFigure(checks, 'restarts', restartsChart(checks.restarts, result.model.deviations !== 'none')),
    ...selfTestFigures(checks, result),
    ...tables(checks, result),
  ]
}
