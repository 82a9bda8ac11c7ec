/** The data and settings by which fits are compared. */
import { counted, fixed, grouped, span } from '../../numbers'
import type { AgeTable } from '../../stock/stock'
import { rowOf } from '../../views/age-layout'
import { modelFacts } from '../../views/settings-facts'
import type { Facts } from '../../views/tree'
import type { FitRun } from './schema'
import { describeMortality, optimiserFacts } from './view/provenance'

type Items = Facts['items']

interface DataTable {
  words: string
  /** By the name of the cell. */
  cells: Map<string, number | null>
}

const MAX_NAMED_CELLS = 3

function ofAgeTable({ cells, axis }: AgeTable, more = ''): DataTable {
  const years = cells.map(({ year }) => year)
  return {
    words: cells.length === 0 ? 'Empty' : `${span(years)}, ${counted(cells.length, 'cell')}${more}`,
    cells: new Map(cells.map((cell) => [`${cell.year} ${axis} ${rowOf(cell, axis)}`, cell.value])),
  }
}

function tablesOf({ data: { stock } }: FitRun): Map<string, DataTable> {
  const tables = new Map([['Catch', ofAgeTable(stock.catch)]])
  for (const survey of stock.surveys) {
    const timing = survey.timing === null ? 'unknown' : fixed(survey.timing, 3)
    const more = `, timing ${timing}${survey.leftOut ? `, ${survey.leftOut}` : ''}`
    tables.set(`Survey "${survey.name}"`, ofAgeTable(survey, more))
  }
  const { mortality } = stock
  tables.set(
    'Known mortality',
    typeof mortality === 'object' && mortality
      ? ofAgeTable(mortality)
      : { words: describeMortality(stock), cells: new Map() },
  )
  for (const { name, values } of stock.covariates?.series ?? []) {
    const cells = new Map(values.map(({ year, value }) => [String(year), value]))
    tables.set(`Covariate "${name}"`, { words: span(values.map(({ year }) => year)), cells })
  }
  return tables
}

function describeChanges({ words, cells }: DataTable, before: DataTable, beforeId: number): string {
  const changed = [...cells.keys()].filter((cell) => before.cells.get(cell) !== cells.get(cell))
  if (changed.length === 0 || before.cells.size === 0) return words
  const where = changed.length > MAX_NAMED_CELLS ? counted(changed.length, 'cell') : changed.join(', ')
  return `${words}; unlike run ${beforeId} in ${where}`
}

export function comparedSettings(runs: FitRun[]): Items[] {
  const tables = runs.map(tablesOf)
  const tableFacts = (run: number): Items =>
    [...tables[run]].map(([label, table]) => {
      const first = tables.findIndex((other) => other.has(label))
      return { label, value: describeChanges(table, tables[first].get(label) ?? table, runs[first].id) }
    })
  return runs.map(({ data, result, settings, appVersion }, run) => [
    { label: 'Stock', value: `${data.stock.name}${data.stock.simulated ? ' (simulated)' : ''}` },
    {
      label: 'Data version',
      value: `${data.version} (SHA-256 ${(data.versionHash ?? data.hash).slice(0, 8)})`,
    },
    ...tableFacts(run),
    { label: 'Plus group', value: data.stock.plusGroup === 'oldest' ? 'The oldest age' : 'None' },
    { label: 'Survey indices used', value: grouped(result.observations) },
    ...modelFacts(result.model),
    ...optimiserFacts(settings),
    { label: 'Taufit version', value: appVersion },
  ])
}
