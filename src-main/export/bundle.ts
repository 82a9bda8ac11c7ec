/** A report's tables and figures as separate files in a zip, numbered as in the report. */
import { fileStem } from '@shared/file-names'
import { figuresOf, headingOf, labelOf, tablesOf, type Numbered, type Report } from '@shared/report/document'
import { FIGURE_FORMATS } from '@shared/report/formats'
import { figureToCsv } from '@shared/views/table-text'
import type { Figure, Table } from '@shared/views/tree'
import { strToU8, zipSync, type Zippable } from 'fflate'
import { renderFigure } from './figure'
import { BYTE_ORDER_MARK, tableCsv } from './tables/csv'
import { tableLatex } from './tables/latex'
import { summaryLines } from './tables/summary'

/**
 * `nameParts` name the stock and the run. They go in the figures' file names, since those are often copied out of
 * the folder.
 */
export async function renderBundle(report: Report, nameParts: string[] = []): Promise<Uint8Array> {
  const stemOf = (node: Numbered<Table | Figure>): string => {
    const own = `${labelOf(node)} ${node.id}`.toLowerCase().replace(/[^a-z\d]+/g, '-')
    return node.kind === 'table' ? `tables/${own}` : `figures/${fileStem([...nameParts, own])}`
  }
  const [tables, figures] = [tablesOf(report), figuresOf(report)]
  const contents = [
    ...summaryLines(report).map((line) => line.join(': ')),
    ...[...tables, ...figures].map((node) =>
      `\n${stemOf(node)}\n${headingOf(node)}. ${node.caption ?? ''}`.trimEnd(),
    ),
  ]
  const files: Zippable = { 'README.txt': strToU8(`${contents.join('\n')}\n`) }
  for (const table of tables) {
    files[`${stemOf(table)}.csv`] = strToU8(tableCsv(table))
    files[`${stemOf(table)}.tex`] = strToU8(tableLatex(table))
  }
  for (const figure of figures) {
    files[`${stemOf(figure)}.csv`] = strToU8(BYTE_ORDER_MARK + figureToCsv(figure))
    for (const format of FIGURE_FORMATS) {
      const picture = await renderFigure(figure, format)
      files[`${stemOf(figure)}.${format}`] = [picture, { level: format === 'png' ? 0 : 6 }]
    }
  }
  return zipSync(files)
}
