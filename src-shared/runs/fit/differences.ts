/** The data and settings by which fits are compared. */
import { counted, fixed, grouped, span } from '../../numbers'
import { CATCH } from '../../settings/state-space/structure'
import { BIOLOGY_TABLES, type AgeTable } from '../../stock/stock'
import { rowOf } from '../../views/age-layout'
import { modelFacts, optionFacts } from '../../views/settings-facts'
import { sharedFacts, traitsOf } from '../../views/traits'
import type { Facts } from '../../views/tree'
import { isStateSpace, type FitRun } from './schema'
import { describeMortality, optimiserFacts } from './view/provenance'
import { BIOLOGY_LABELS, settingFacts, structureOfFit } from './view/state-space/provenance'
import { FAMILY_LABELS } from './view/verdict'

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

function tablesOf({ data: { stock } }: FitRun, withBiology: boolean): Map<string, DataTable> {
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
  for (const name of withBiology ? BIOLOGY_TABLES : []) {
    const table = stock.biology?.[name]
    if (table) tables.set(BIOLOGY_LABELS[name], ofAgeTable(table))
  }
  return tables
}

function describeChanges({ words, cells }: DataTable, before: DataTable, beforeId: number): string {
  const changed = [...cells.keys()].filter((cell) => before.cells.get(cell) !== cells.get(cell))
  if (changed.length === 0 || before.cells.size === 0) return words
  const where = changed.length > MAX_NAMED_CELLS ? counted(changed.length, 'cell') : changed.join(', ')
  return `${words}; unlike run ${beforeId} in ${where}`
}

const LACKING = 'Not in this model'

/** A structure that the state-space fits share would bury the other differences, so it is listed as shared. */
function sharedStructure(runs: FitRun[]): Items {
  const structures = runs.filter(isStateSpace).map(structureOfFit)
  return sharedFacts(traitsOf(structures)).items
}

/** A setting that only the other family has is said to be lacking, and not to be off. */
function modelSettings(runs: FitRun[]): Items[] {
  const lists = runs.map((run: FitRun) =>
    isStateSpace(run) ? settingFacts(run) : modelFacts(run.result.model),
  )
  const families = runs.map(({ result }) => result.model.family ?? 'cohort')
  if (new Set(families).size === 1) return lists
  const labelsOf = (items: Items): string[] => items.map(({ label }) => label)
  const shared = sharedStructure(runs)
  const ofBoth = ['Model', ...runs.flatMap(({ result }) => labelsOf(optionFacts(result.model)))]
  return lists.map((items, run) => {
    const own = labelsOf(lists.filter((_, other) => families[other] === families[run]).flat())
    const lacking = labelsOf(lists.flat()).filter((label) => !own.includes(label) && !ofBoth.includes(label))
    const all = [...items, ...lacking.map((label) => ({ label, value: LACKING }))]
    return [
      { label: 'Model', value: FAMILY_LABELS[families[run]] },
      ...all.filter(({ label }) => !labelsOf(shared).includes(label)),
      ...shared.map(({ label, value }) => ({ label: `State-space: ${label}`, value })),
    ]
  })
}

export function comparedSettings(runs: FitRun[]): Items[] {
  const tables = runs.map((run) => tablesOf(run, runs.some(isStateSpace)))
  const models = modelSettings(runs)
  const indices = (run: FitRun): number =>
    run.result.observations -
    (isStateSpace(run) ? run.result.fitted.filter(({ survey }) => survey === CATCH).length : 0)
  const tableFacts = (run: number): Items =>
    [...tables[run]].map(([label, table]) => {
      const first = tables.findIndex((other) => other.has(label))
      return { label, value: describeChanges(table, tables[first].get(label) ?? table, runs[first].id) }
    })
  return runs.map(({ data, settings, appVersion }, run) => [
    { label: 'Stock', value: `${data.stock.name}${data.stock.simulated ? ' (simulated)' : ''}` },
    {
      label: 'Data version',
      value: `${data.version} (SHA-256 ${(data.versionHash ?? data.hash).slice(0, 8)})`,
    },
    ...tableFacts(run),
    { label: 'Plus group', value: data.stock.plusGroup === 'oldest' ? 'The oldest age' : 'None' },
    { label: 'Survey indices used', value: grouped(indices(runs[run])) },
    ...models[run],
    ...optimiserFacts(settings),
    { label: 'Taufit version', value: appVersion },
  ])
}
