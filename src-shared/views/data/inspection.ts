/** How a set of files was read. */
import { BIOLOGY_ROLES, biologyTitle, TABLE_OF_ROLE } from '../../stock/biology'
import type { LoadOutcome, Part } from '../../stock/loading'
import type { AgeTable, Stock } from '../../stock/stock'
import { summariseTable } from '../../stock/summary'
import { rowOf } from '../age-layout'
import { describeMortality, noticeTable } from '../../runs/fit/view/provenance'
import { describeIndices, isCohortRule } from './cohort-rules'
import { section } from '../nodes'
import { span } from '../../numbers'
import type { Facts, Table, View } from '../tree'

function tableRow(
  name: string,
  table: AgeTable,
  timing: number | null,
  biomass = false,
): Table['rows'][number] {
  const { cells, axis } = table
  const { positive, sum } = summariseTable(table)
  const rows = span(cells.map((cell) => rowOf(cell, axis)))
  return [
    name,
    span(cells.map(({ year }) => year)),
    biomass ? 'biomass' : axis === 'age' ? rows : `cohorts ${rows}`,
    timing,
    positive,
    sum,
  ]
}

const MAX_ROWS_SET_ASIDE = 12

/** Where many files are set aside, those of one folder share a row, unless they could have been used. */
function fileRows(parts: Part[]): Table['rows'] {
  const isMany = parts.filter(({ role }) => role === 'ignore').length > MAX_ROWS_SET_ASIDE
  const groups = Map.groupBy(parts, (part) =>
    isMany && part.role === 'ignore' && !part.isRival
      ? part.file.split('/').slice(0, -1).slice(0, 2).join('/')
      : part,
  )
  const rows = [...groups].map(([key, [{ id, role, format, layout, reason }, ...others]]) =>
    typeof key === 'string' && others.length > 0
      ? [`${key}/…`, role, '', `${others.length + 1} files or tables that the stock does not need.`]
      : [id, role, layout ? `${format}, ${layout}` : format, reason],
  )
  return isMany ? rows.sort((a, b) => Number(a[1] === 'ignore') - Number(b[1] === 'ignore')) : rows
}

export function inspectionView({
  stock,
  parts,
  notices,
  observations,
}: LoadOutcome & { stock: Stock; observations: number }): View {
  const tables: Table = {
    kind: 'table',
    id: 'tables',
    title: 'As read, before the data rules',
    columns: [
      { title: 'Table' },
      { title: 'Years' },
      { title: 'Ages' },
      { title: 'Timing', decimals: 3 },
      { title: 'Positive values' },
      { title: 'Their sum', significant: 7 },
    ],
    rows: [
      tableRow('Catch', stock.catch, null),
      ...stock.surveys.map((survey) => tableRow(survey.name, survey, survey.timing, survey.biomass)),
      ...BIOLOGY_ROLES.flatMap((role) => {
        const table = stock.biology?.[TABLE_OF_ROLE[role]]
        return table ? [tableRow(biologyTitle(role), table, null)] : []
      }),
    ],
  }
  const facts: Facts = {
    kind: 'facts',
    style: 'list',
    items: [
      { label: 'Known mortality', value: describeMortality(stock) },
      { label: 'Covariates', value: stock.covariates?.series.map(({ name }) => name).join(', ') ?? 'None' },
      {
        label: 'Plus group',
        value: stock.plusGroup === 'oldest' && stock.catch.axis === 'age' ? 'The oldest catch age' : 'None',
      },
      ...(stock.configurations ?? []).map(({ file }) => ({ label: 'SAM configuration', value: file })),
      { label: 'Indices left to fit', value: describeIndices(stock, observations) },
    ],
  }
  const files: Table = {
    kind: 'table',
    id: 'files',
    title: 'Files',
    columns: [{ title: 'File' }, { title: 'Role' }, { title: 'Format' }, { title: 'Why' }],
    rows: fileRows(parts),
  }
  const labelled = notices.map((notice) =>
    isCohortRule(notice) ? { ...notice, message: `In the cohort model: ${notice.message}` } : notice,
  )
  return {
    title: stock.name,
    sections: [section('inspection', '', [tables, facts, files, ...noticeTable(labelled)])],
  }
}
