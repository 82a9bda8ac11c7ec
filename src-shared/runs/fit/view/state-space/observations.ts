/** How closely the model follows the catch and each survey. */
import { CATCH } from '../../../../settings/state-space/structure'
import { MEASURE_WORDS } from '../../../../settings/structure-text'
import { sum } from '../../../../statistics'
import { paragraph, section } from '../../../../views/nodes'
import type { Figure, Section, Series, Table } from '../../../../views/tree'
import type { StateSpaceFit } from '../../schema'
import { asTimeSeries, fittedFigure, fittedTable, residualFigure } from '../surveys'
import { yearAxis } from './bands'
import { fittedFleets, fleetTitle, type FittedFleet } from './fleets'

const RESIDUALS = paragraph(
  'Fitted values include any year effect, drift and catch scale. The residuals are taken at the fitted stock, which follows the data, so they are smaller than errors of prediction and not independent.',
  'aside',
)

function totalFigure(id: string, { name, observations }: FittedFleet): Figure {
  const years = [...Map.groupBy(observations, ({ year }) => year)].sort(([a], [b]) => a - b)
  const totals = (key: 'observed' | 'fitted'): Series['points'] =>
    years.map(([year, cells]) => ({ x: year, y: sum(cells.map((cell) => cell[key])) }))
  return {
    kind: 'figure',
    id: `total-${id}`,
    title: `${fleetTitle(name)}: total by year`,
    caption: 'Summed over the ages that were observed in each year.',
    size: 'half',
    chart: {
      x: yearAxis(observations),
      y: { label: name === CATCH ? 'Catch in numbers' : 'Index', min: 0 },
      series: [
        { label: 'Observed', mark: 'points', colour: 'accent', points: totals('observed') },
        { label: 'Fitted', mark: 'line', colour: 'muted', points: totals('fitted') },
      ],
    },
  }
}

function figuresOf(id: string, fleet: FittedFleet): Figure[] {
  const { name, observations, hasAges, ages, measures } = fleet
  const title = fleetTitle(name)
  const cloud = fittedFigure(id, title, observations, 'age', name === CATCH ? 'catch' : 'index')
  const residuals = residualFigure(id, title, observations, 'age')
  if (ages.length > 1) {
    const caption = 'A point for each year and age. Those on the line are fitted exactly.'
    return [totalFigure(id, fleet), { ...cloud, caption }, { ...residuals, size: 'wide' }]
  }
  const [line, bars] = asTimeSeries([cloud, residuals], observations)
  const caption = hasAges
    ? `At age ${ages[0]}, its only one.`
    : `An index of ${MEASURE_WORDS[measures]}, without ages.`
  return [{ ...line, caption }, bars]
}

function tableOf(fleets: FittedFleet[]): Table {
  const table = fittedTable(
    fleets.flatMap(({ observations }) => observations),
    'age',
  )
  const ageless = fleets.filter(({ hasAges }) => !hasAges).map(({ name }) => name)
  return {
    ...table,
    rows: table.rows.map((row) => (ageless.includes(String(row[0])) ? row.with(2, null) : row)),
  }
}

export function observationSections(fit: StateSpaceFit): Section[] {
  const [catches, ...surveys] = fittedFleets(fit)
  const { columns, rows, ...table } = tableOf([catches])
  const catchTable: Table = {
    ...table,
    id: 'fitted-catch-table',
    title: 'Observed and fitted catches',
    columns: columns.slice(1),
    rows: rows.map((row) => row.slice(1)),
  }
  return [
    section('catch', 'Fit to the catch', [RESIDUALS, ...figuresOf(CATCH, catches), catchTable]),
    section('surveys', 'Fit to the surveys', [
      ...surveys.flatMap((survey, position) => figuresOf(String(position + 1), survey)),
      tableOf(surveys),
    ]),
  ]
}
