/** All that a reader needs to repeat a fit. */
import type { Fit } from '../schema'
import type { FitSettings } from '../../../settings/fit'
import { describePlace, noticeText, type Notice } from '../../../stock/messages'
import type { Stock } from '../../../stock/stock'
import { rowOf, type AgeAxis, type YearAge } from '../../../views/age-layout'
import { section } from '../../../views/nodes'
import { counted, duration, fixed, grouped, span } from '../../../numbers'
import { modelFacts, optionFacts } from '../../../views/settings-facts'
import type { Facts, Section, Table } from '../../../views/tree'

/** The optimisers that have no name here are shown by their ids. */
const OUTER_NAMES: Partial<Record<FitSettings['outer'], string>> = {
  bfgs: 'Bounded quasi-Newton',
  lbfgs: 'L-BFGS',
  'gss-curvature': 'Generating set search with curvature',
}
const INNER_NAMES: Partial<Record<FitSettings['inner'], string>> = {
  newton: 'Newton',
  'truncated-newton': 'Truncated Newton',
  bfgs: 'BFGS',
}

export function noticeTable(notices: Notice[]): Table[] {
  if (notices.length === 0) return []
  const rows = notices
    .toSorted((a, b) => Number(b.severity === 'warning') - Number(a.severity === 'warning'))
    .map((notice) => [
      notice.severity === 'warning' ? 'Warning' : 'Note',
      `${notice.place ? `${describePlace(notice.place)}: ` : ''}${noticeText(notice)}`,
    ])
  const columns = [{ title: 'Kind' }, { title: 'What was dropped, changed or looks suspect' }]
  return [{ kind: 'table', id: 'notices', title: 'Notices on the data', columns, rows }]
}

function dataTable({ data: { stock }, result }: Fit, axis: AgeAxis): Table {
  const ranges = (cells: YearAge[]): (string | null)[] =>
    cells.length === 0
      ? [null, null]
      : [span(cells.map(({ year }) => year)), span(cells.map((cell) => rowOf(cell, axis)))]
  const used = Map.groupBy(result.fitted, ({ survey }) => survey)
  return {
    kind: 'table',
    id: 'data-used',
    title: 'Data used',
    caption: 'After the data rules. Timing is the fraction of the year at which a survey is taken.',
    columns: [
      { title: 'Table' },
      { title: 'File' },
      { title: 'Years' },
      { title: axis === 'age' ? 'Ages' : 'Cohorts' },
      { title: 'Timing', decimals: 3 },
      { title: 'Values used' },
    ],
    rows: [
      [
        'Catch',
        stock.catch.source.file,
        ...ranges(result.fishingMortality),
        null,
        result.fishingMortality.length,
      ],
      ...stock.surveys.map(({ name, source, timing }) => {
        const indices = used.get(name) ?? []
        return [name, source.file, ...ranges(indices), timing, indices.length]
      }),
    ],
  }
}

export function describeMortality({ mortality }: Stock): string {
  if (mortality === null) return 'None given'
  return typeof mortality === 'number'
    ? `${mortality} for all years and ages`
    : `From ${mortality.source.file}`
}

export function optimiserFacts(settings: FitSettings): Facts['items'] {
  const tolerance =
    settings.innerTolerance === null ? 'tightening as it converges' : `held at ${settings.innerTolerance}`
  return [
    { label: 'Outer optimiser', value: OUTER_NAMES[settings.outer] ?? settings.outer },
    {
      label: 'Inner optimiser',
      value: `${INNER_NAMES[settings.inner] ?? settings.inner}, tolerance ${tolerance}`,
    },
  ]
}

/** `model` describes its model, and `noun` is what its observations are called. */
export function provenanceFacts(
  { data, settings, result, appVersion }: Fit,
  model: Facts['items'],
  noun: string,
): Facts {
  const work = `${counted(result.evaluations, 'evaluation')} and ${counted(result.gradients, 'gradient')}`
  return {
    kind: 'facts',
    style: 'list',
    items: [
      { label: 'Known mortality', value: describeMortality(data.stock) },
      ...model,
      ...optimiserFacts(settings),
      {
        label: 'Search',
        value: `${result.converged ? 'Converged' : 'Did not converge'} after ${work}, in ${duration(result.seconds)}`,
      },
      {
        label: 'Log-likelihood',
        value: `${fixed(result.logLik, 3)} on ${grouped(result.observations)} ${noun}`,
      },
      { label: 'Data version', value: `${data.version} of ${data.latestVersion}` },
      { label: 'Data SHA-256', value: data.hash },
      { label: 'Taufit version', value: appVersion },
    ],
  }
}

export function provenanceSection(fit: Fit, axis: AgeAxis): Section {
  return section('data', 'Data and settings', [
    dataTable(fit, axis),
    ...noticeTable(fit.data.notices),
    provenanceFacts(fit, modelFacts(fit.result.model), 'indices'),
  ])
}

/** What the analyst fixed, tied or left out, shown beside the answer that depends on it. */

export function optionsSections({ result, data }: Fit): Section[] {
  const items = optionFacts(result.model)
  if (items.length === 0) return []
  if (result.observations < data.observations) {
    items.push({
      label: 'Indices used',
      value: `${grouped(result.observations)} of ${grouped(data.observations)}`,
    })
  }
  return [section('options', 'Fixed, tied and left out', [{ kind: 'facts', style: 'list', items }])]
}
