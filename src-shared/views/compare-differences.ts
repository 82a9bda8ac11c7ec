/** The data and settings of several runs, split into what differs and what they share. */
import type { FitRun, StudyRun } from '../results/runs'
import { resolveModel } from '../settings/model'
import type { AgeTable } from '../stock/stock'
import { describeMortality, optimiserFacts } from './fit-provenance'
import { paragraph } from './nodes'
import { counted, fixed, grouped, span } from './numbers'
import { modelFacts } from './settings-facts'
import type { Facts, ViewNode } from './tree'

type Items = Facts['items']
type Values = Map<string, number | null>

/** One setting or table, with its value in each run. */
export interface Trait {
  label: string
  values: string[]
  differs: boolean
}

function traitsOf(runs: Items[]): Trait[] {
  return [...new Set(runs.flat().map(({ label }) => label))].map((label) => {
    const values = runs.map((items) => items.find((item) => item.label === label)?.value ?? 'None')
    return { label, values, differs: new Set(values).size > 1 }
  })
}

/** A stock's tables by name, each with a description and its values by cell. */
function tablesOf({ data: { stock } }: FitRun): Map<string, { words: string; cells: Values }> {
  const ofTable = ({ cells }: AgeTable, more = ''): { words: string; cells: Values } => ({
    words:
      cells.length === 0
        ? 'Empty'
        : `${span(cells.map(({ year }) => year))}, ${counted(cells.length, 'cell')}${more}`,
    cells: new Map(cells.map(({ year, age, value }) => [`${year} ${age}`, value])),
  })
  const tables = new Map([['Catch', ofTable(stock.catch)]])
  for (const survey of stock.surveys) {
    const timing = survey.timing === null ? 'unknown' : fixed(survey.timing, 3)
    tables.set(
      `Survey "${survey.name}"`,
      ofTable(survey, `, timing ${timing}${survey.leftOut ? `, ${survey.leftOut}` : ''}`),
    )
  }
  const { mortality } = stock
  tables.set(
    'Known mortality',
    typeof mortality === 'object' && mortality
      ? ofTable(mortality)
      : { words: describeMortality(stock), cells: new Map() },
  )
  for (const { name, values } of stock.covariates?.series ?? []) {
    const cells = new Map(values.map(({ year, value }) => [String(year), value]))
    tables.set(`Covariate "${name}"`, { words: span(values.map(({ year }) => year)), cells })
  }
  return tables
}

export function fitTraits(runs: FitRun[]): Trait[] {
  const tables = runs.map(tablesOf)
  const tableFacts = (own: (typeof tables)[number]): Items =>
    [...own].map(([label, { words, cells }]) => {
      const first = tables.findIndex((other) => other.has(label))
      const before = tables[first].get(label)?.cells ?? cells
      const changed = [...cells].filter(
        ([cell, value]) => before.has(cell) && before.get(cell) !== value,
      ).length
      return {
        label,
        value: changed > 0 ? `${words}; ${grouped(changed)} unlike run ${runs[first].id}` : words,
      }
    })
  return traitsOf(
    runs.map(({ data, result, settings, appVersion }, run) => [
      { label: 'Stock', value: `${data.stock.name}${data.stock.simulated ? ' (simulated)' : ''}` },
      { label: 'Data version', value: `${data.version} (SHA-256 ${data.hash.slice(0, 8)})` },
      ...tableFacts(tables[run]),
      { label: 'Plus group', value: data.stock.plusGroup === 'oldest' ? 'The oldest age' : 'None' },
      { label: 'Survey indices used', value: grouped(result.observations) },
      ...modelFacts(result.model),
      ...optimiserFacts(settings),
      { label: 'Taufit version', value: appVersion },
    ]),
  )
}

export function studyTraits(runs: StudyRun[]): Trait[] {
  return traitsOf(
    runs.map(({ design, appVersion }) => [
      ...Object.entries(design.generator).map(([key, value]) => ({
        label: `Generator: ${key}`,
        value: [value].flat().join(', '),
      })),
      { label: 'Replicates', value: grouped(design.replicates) },
      { label: 'Seed', value: String(design.seed) },
      ...modelFacts(resolveModel(design.model, false)),
      { label: 'Taufit version', value: appVersion },
    ]),
  )
}

export function differenceNodes(id: string, runs: { id: number }[], traits: Trait[]): ViewNode[] {
  const rows = traits.filter(({ differs }) => differs).map(({ label, values }) => [label, ...values])
  if (rows.length === 0) return runs.length > 1 ? [paragraph('Their data and settings are the same.')] : []
  const columns = [{ title: 'Data or setting' }, ...runs.map((run) => ({ title: `Run ${run.id}` }))]
  return [{ kind: 'table', id, title: 'Differences in data and settings', columns, rows }]
}

export function sharedFacts(traits: Trait[]): Facts {
  const items = traits
    .filter(({ differs }) => !differs)
    .map(({ label, values }) => ({ label, value: values[0] }))
  return { kind: 'facts', style: 'list', items }
}
