/** Tables and figures as text: rounded for the eye, in full precision for spreadsheets. */
import Papa from 'papaparse'
import { fixed, NO_VALUE, significant } from '../numbers'
import type { Column, Figure, Table } from './tree'

type Row = Table['rows'][number]

/** Text that a spreadsheet would run as a formula. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/

export function formatCell(value: Row[number], column: Column): string {
  if (value === null) return NO_VALUE
  if (typeof value === 'string') return value
  if (!Number.isFinite(value)) return NO_VALUE
  if (column.decimals !== undefined) return fixed(value, column.decimals)
  return column.significant === undefined ? String(value) : significant(value, column.significant)
}

/** Neighbouring columns that share a group, for the upper row of a table's heading. */
export function columnGroups(columns: Column[]): { title: string; span: number }[] {
  const groups: { title: string; span: number }[] = []
  for (const { group: title = '' } of columns) {
    const last = groups.at(-1)
    if (last?.title === title) last.span += 1
    else groups.push({ title, span: 1 })
  }
  return groups
}

/** Columns of words are aligned left, and the rest right. */
export function isTextColumn({ rows }: Table, column: number): boolean {
  return rows.some((row) => typeof row[column] === 'string')
}

function delimited(rows: Row[], caveat: string | undefined, delimiter: string): string {
  const lines = caveat === undefined ? rows : [[caveat], ...rows]
  return `${Papa.unparse(lines, { delimiter, newline: '\n', escapeFormulae: FORMULA })}\n`
}

/** For a heading of one row. A column of errors takes its name from the one before it. */
export function columnTitle({ group, title }: Column, index: number, columns: Column[]): string {
  const name = title === '±' && index > 0 ? `${columns[index - 1].title} ±` : title
  return group ? `${group}: ${name}` : name
}

export function tableRows({ columns, rows }: Table): Row[] {
  return [columns.map(columnTitle), ...rows]
}

export function tableToTsv(table: Table): string {
  return delimited(tableRows(table), table.caveat, '\t')
}

export function tableToCsv(table: Table): string {
  return delimited(tableRows(table), table.caveat, ',')
}

export function figureToCsv({ chart, caveat }: Figure): string {
  const extras = (
    [
      ['high', 'Upper edge'],
      ['size', 'Value'],
      ['note', 'Note'],
    ] as const
  ).filter(([key]) => chart.series.some(({ points }) => points.some((point) => point[key] !== undefined)))
  const heading = ['Series', chart.x.label, chart.y.label, ...extras.map(([, title]) => title)]
  const rows = chart.series.flatMap(({ label, points }) =>
    points.map((point) => [label, point.x, point.y, ...extras.map(([key]) => point[key] ?? null)]),
  )
  return delimited([heading, ...rows], caveat, ',')
}

export function rowsToCsv(rows: Row[]): string {
  return delimited(rows, undefined, ',')
}

export function rowsToTsv(rows: Row[]): string {
  return delimited(rows, undefined, '\t')
}
