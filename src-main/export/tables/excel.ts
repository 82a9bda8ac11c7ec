/** A workbook with a summary and a sheet for each table. Numbers keep every digit, and show as on screen. */
import { headingOf, type Numbered, type Report } from '@shared/report/document'
import { extent } from '@shared/numbers'
import { columnTitle, formatCell, isTextColumn } from '@shared/views/table-text'
import type { Column, Table } from '@shared/views/tree'
import writeExcelFile, { type Cell, type CellObject, type Row, type Sheet } from 'write-excel-file/node'
import { COLOURS } from '../pages/page'
import { HEADING, requireTables, summaryLines } from './summary'

const MAX_SHEET_LETTERS = 31
const MAX_CELL_LETTERS = 32_767
const MAX_COLUMN_WIDTH = 90

/** A text cell. Its type is stated so that no text is taken for a formula. */
const text = (value: string, style: CellObject = {}): CellObject => ({
  ...style,
  type: String,
  // Excel reads _x0041_ as an escaped letter, unless its underscore is itself escaped.
  value: value.slice(0, MAX_CELL_LETTERS).replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_'),
})

function numberFormat(shown: string): string {
  const decimals = /\.\d+/.exec(shown)?.[0].replace(/\d/g, '0') ?? ''
  return `${shown.includes(',') ? '#,##0' : '0'}${decimals}${shown.includes('e') ? 'E+00' : ''}`
}

/** Views give a percentage as text, such as "75%". In Excel it should be a number. */
const isShare = (value: unknown): boolean => /^\d+(\.\d+)?%$/.test(String(value))

function shareCell(shown: string): Cell {
  return { type: Number, value: Number(`${shown.slice(0, -1)}e-2`), format: `${numberFormat(shown)}%` }
}

function cellOf(value: Table['rows'][number][number], column: Column): Cell {
  if (typeof value === 'string')
    return value === '' ? null : text(value, { wrap: true, alignVertical: 'top' })
  if (value === null || !Number.isFinite(value)) return null
  const isRounded = (column.decimals ?? column.significant) !== undefined
  return {
    type: Number,
    value,
    alignVertical: 'top',
    ...(isRounded && { format: numberFormat(formatCell(value, column)) }),
  }
}

function sheetName({ number, title }: Numbered<Table>): string {
  const name = `${number} ${title}`.replace(/[[\]:*?/\\'"<>&\s]+/g, ' ')
  return name.slice(0, MAX_SHEET_LETTERS).toWellFormed().trim()
}

function tableSheet(table: Numbered<Table>): Sheet<Buffer> {
  const { columns, rows, caveat, caption } = table
  const titles = columns.map(columnTitle)
  const ofShares = columns.map((_column, index) => rows.every((row) => isShare(row[index])))
  const head: Row[] = [
    [text(headingOf(table), { fontWeight: 'bold' })],
    ...(caveat ? [[text(caveat, { fontWeight: 'bold', textColor: COLOURS.danger })]] : []),
    ...(caption ? [[text(caption, { textColor: COLOURS.faint })]] : []),
    [],
    titles.map((title, index) =>
      text(title, {
        fontWeight: 'bold',
        bottomBorderStyle: 'thin',
        align: isTextColumn(table, index) && !ofShares[index] ? 'left' : 'right',
      }),
    ),
  ]
  const widths = columns.map((column, index) => {
    const lengths = [titles[index].length, ...rows.map((row) => formatCell(row[index], column).length)]
    return { width: Math.min(MAX_COLUMN_WIDTH, extent(lengths)[1] + 3) }
  })
  return {
    sheet: sheetName(table),
    data: [
      ...head,
      ...rows.map((row) =>
        row.map((value, index) =>
          ofShares[index] ? shareCell(String(value)) : cellOf(value, columns[index]),
        ),
      ),
    ],
    columns: widths,
    stickyRowsCount: head.length,
  }
}

export function renderExcel(report: Report): Promise<Uint8Array> {
  const tables = requireTables(report)
  const lines = [
    ...summaryLines(report),
    [HEADING, 'Tables'],
    ...tables.map((table) => [`Table ${table.number}`, table.title]),
  ]
  const summary: Sheet<Buffer> = {
    sheet: 'Summary',
    columns: [{ width: 36 }, { width: 110 }],
    data: lines.map(([label, words]) => [
      text(label, {
        fontWeight: 'bold',
        alignVertical: 'top',
        ...(label === 'Warning' && { textColor: COLOURS.danger }),
      }),
      text(words, { wrap: true, alignVertical: 'top', ...(label === HEADING && { fontWeight: 'bold' }) }),
    ]),
  }
  return writeExcelFile([summary, ...tables.map(tableSheet)], {
    fontFamily: 'Calibri',
    fontSize: 11,
  }).toBuffer()
}
