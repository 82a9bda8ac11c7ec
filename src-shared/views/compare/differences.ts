/** The data and settings by which runs of one kind are compared. */
import type { FitRun, PlanRun, BenchmarkRun, Run, StudyRun } from '../../results/runs'
import { estimatorNames } from '../../settings/study-work'
import type { AgeTable } from '../../stock/stock'
import { rowOf } from '../age-layout'
import { describeMortality, optimiserFacts } from '../fit/provenance'
import { allNodes } from '../nodes'
import { counted, fixed, grouped, span } from '../../numbers'
import { runView } from '../run'
import { modelFacts } from '../settings-facts'
import { estimatorFacts, generatorFacts } from '../study/design'
import { traitsOf, type Trait } from '../traits'
import type { Facts } from '../tree'

type Items = Facts['items']

interface DataTable {
  words: string
  /** By the name of the cell. */
  cells: Map<string, number | null>
}

const MAX_NAMED_CELLS = 3
/** A view lists these with its settings, but they are outcomes. */
const COSTS = ['Computing time', 'Data sets']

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

function fitSettings(runs: FitRun[]): Items[] {
  const tables = runs.map(tablesOf)
  const tableFacts = (run: number): Items =>
    [...tables[run]].map(([label, table]) => {
      const first = tables.findIndex((other) => other.has(label))
      return { label, value: describeChanges(table, tables[first].get(label) ?? table, runs[first].id) }
    })
  return runs.map(({ data, result, settings, appVersion }, run) => [
    { label: 'Stock', value: `${data.stock.name}${data.stock.simulated ? ' (simulated)' : ''}` },
    { label: 'Data version', value: `${data.version} (SHA-256 ${data.hash.slice(0, 8)})` },
    ...tableFacts(run),
    { label: 'Plus group', value: data.stock.plusGroup === 'oldest' ? 'The oldest age' : 'None' },
    { label: 'Survey indices used', value: grouped(result.observations) },
    ...modelFacts(result.model),
    ...optimiserFacts(settings),
    { label: 'Taufit version', value: appVersion },
  ])
}

function studySettings(study: StudyRun): Items {
  const { generator } = study.design
  const origin = generator.kind === 'fit' ? `run ${generator.run}` : `the ${generator.kind} design`
  return [
    { label: 'Simulated from', value: origin },
    ...generatorFacts(study),
    { label: 'Estimators', value: estimatorNames(study.design).join(' / ') || 'One' },
    ...traitsOf(estimatorFacts(study)).map(({ label, values, differs }) => ({
      label: `Fit: ${label}`,
      value: differs ? values.join(' / ') : values[0],
    })),
  ]
}

/** Its own view gives these in words and figures, not in its list of settings. */
function questionOf(run: PlanRun | BenchmarkRun): Items {
  const facts = (values: Record<string, string | number | number[] | string[] | undefined>): Items =>
    Object.entries(values).flatMap(([label, value]) =>
      value === undefined ? [] : { label, value: [value].flat().join(', ') },
    )
  if (run.kind === 'race') {
    const { source } = run
    return facts(
      'stock' in source ? { Stock: source.stock } : { Problems: source.problems, Variables: source.n },
    )
  }
  const { source, settings } = run
  return facts({
    ...('fit' in source && {
      Stock: source.fit.stock,
      'Horizon in years': settings.horizon,
      'Survey copied': settings.survey,
    }),
    'Variation to detect (τ)': settings.tau,
    'More years tried': settings.years,
    'Added surveys tried': settings.surveys,
    'Multiples of the CV tried': settings.cv,
  })
}

function listedSettings(run: Run): Items {
  return allNodes(runView(run).sections)
    .flatMap((node) => (node.kind === 'facts' && node.style === 'list' ? node.items : []))
    .filter(({ label }) => !COSTS.includes(label))
}

/** The runs are all of one kind. */
export function runTraits(runs: Run[]): Trait[] {
  if (runs.every((run) => run.kind === 'fit')) return traitsOf(fitSettings(runs))
  const others = runs.filter((run) => run.kind !== 'fit')
  return traitsOf(
    others.map((run) =>
      run.kind === 'study' ? studySettings(run) : [...questionOf(run), ...listedSettings(run)],
    ),
  )
}

/** Fits first, then the other kinds as they come. */
export function byKind(runs: Run[]): Run[][] {
  const fitsFirst = runs.toSorted((a, b) => Number(b.kind === 'fit') - Number(a.kind === 'fit'))
  return [...Map.groupBy(fitsFirst, ({ kind }) => kind).values()]
}
