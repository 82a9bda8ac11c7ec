import { headingOf, type Report } from '@shared/report/document'
import { rowsToCsv, tableRows, tableToCsv } from '@shared/views/table-text'
import type { Table } from '@shared/views/tree'
import { requireTables, summaryLines } from './summary'

/** Without it, Excel reads Greek and Nordic letters in the system's own encoding. */
export const BYTE_ORDER_MARK = '\ufeff'

export function tableCsv(table: Table): string {
  return BYTE_ORDER_MARK + tableToCsv(table)
}

/** Writes every table under its heading in one file. Rows are padded to one length, as readers such as R's expect. */
export function renderCsv(report: Report): string {
  const rows = [
    ...summaryLines(report),
    ...requireTables(report).flatMap((table) => [
      [],
      ...[headingOf(table), table.caveat, table.caption].flatMap((text) => (text ? [[text]] : [])),
      ...tableRows(table),
    ]),
  ]
  const length = rows.reduce((most, row) => Math.max(most, row.length), 0)
  return BYTE_ORDER_MARK + rowsToCsv(rows.map((row) => Array.from({ length }, (_, at) => row[at] ?? null)))
}
