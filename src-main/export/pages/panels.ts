/**
 * Fits a table to the width of a page: first by smaller type, and then by splitting its columns into panels, each
 * of which repeats the first column.
 */
import { headingOf, type Numbered } from '@shared/report/document'
import { extent, grouped } from '@shared/numbers'
import { sum } from '@shared/statistics'
import { columnGroups, formatCell, isTextColumn } from '@shared/views/table-text'
import type { Column, Table } from '@shared/views/tree'
import { TEXT_WIDTH } from './page'
import { dejaVuWidth, type FontWeight, type TextMeasure } from '../fonts'

export const CELL_PADDING = 3
/** A longer table is cut, at about thirty pages. Spreadsheets and HTML hold every row. */
const MAX_PAGE_ROWS = 2000

const TABLE_FONT_SIZES = [8.5, 7.5, 6.5]
/** In ems: text up to this wide stays on one line, and a longer word may be broken. */
const MAX_UNBROKEN_WIDTH = 13
/** In points: more room than this between columns makes a row hard to follow. */
const MAX_SPARE = 60

export interface Panel {
  isContinued: boolean
  size: number
  /**
   * In points. `width` includes the padding and `indent`, which sets a text column off from the numbers before it.
   */
  columns: { title: string; isText: boolean; width: number; indent: number }[]
  /** Empty if no column has a group. */
  groups: { title: string; span: number }[]
  rows: string[][]
  /** The caption, and any note that rows were cut. Only a table's last panel has it. */
  note?: string
}

function widest(texts: string[], face: FontWeight, measure: TextMeasure): number {
  // Digits are all one width, so a column of numbers has few shapes to measure.
  const shapes = [...new Set(texts.map((text) => text.replace(/\d/g, '0')))]
  return extent([0, ...shapes.map((shape) => measure(shape, face))])[1]
}

/** In ems: the narrowest that a column can be, and its width with nothing wrapped. */
interface WidthRange {
  min: number
  full: number
}

const words = (texts: string[]): string[] => texts.flatMap((text) => text.split(/\s+/))

/** For each column, its share of the longest word in the heading of its group. */
function groupShares(columns: Column[], measure: TextMeasure): number[] {
  return columnGroups(columns).flatMap(({ title, span }) =>
    Array<number>(span).fill(Math.min(widest(words([title]), 'bold', measure), MAX_UNBROKEN_WIDTH) / span),
  )
}

function widthRangeOf(
  title: string,
  cells: string[],
  groupShare: number,
  indent: number,
  measure: TextMeasure,
): WidthRange {
  const body = widest(cells, 'regular', measure)
  const longestWord = Math.max(
    widest(words([title]), 'bold', measure),
    widest(words(cells), 'regular', measure),
    groupShare,
  )
  const min = Math.max(Math.min(longestWord, MAX_UNBROKEN_WIDTH), body <= MAX_UNBROKEN_WIDTH ? body : 9)
  return { min: min + indent, full: Math.max(min, body, widest([title], 'bold', measure)) + indent }
}

const points = (ems: number, size: number): number => ems * size + 2 * CELL_PADDING + 1
const minWidth = (ranges: WidthRange[], size: number): number =>
  sum(ranges.map(({ min }) => points(min, size)))

/** Shares out the page's width. Columns that need little extra are served first, and long text shares the rest. */
function widths(ranges: WidthRange[], size: number): number[] {
  let spare = TEXT_WIDTH - minWidth(ranges, size)
  const given = ranges.map(({ min }) => points(min, size))
  const wants = ranges.map(({ min, full }, index) => ({ index, more: (full - min) * size }))
  for (const [served, { index, more }] of wants.sort((a, b) => a.more - b.more).entries()) {
    const share = Math.min(more, spare / (wants.length - served))
    given[index] += share
    spare -= share
  }
  return given.map((width) => width + Math.min(MAX_SPARE, spare / ranges.length))
}

/** Splits the columns into the fewest equal panels that fit, and returns the column indices of each. */
function split(ranges: WidthRange[], size: number): number[][] {
  const rest = [...ranges.keys()].slice(1)
  for (let count = 1; ; count++) {
    const each = Math.ceil(rest.length / count)
    const panels = Array.from({ length: Math.ceil(rest.length / each) || 1 }, (_, at) => [
      0,
      ...rest.slice(at * each, (at + 1) * each),
    ])
    const fits = (panel: number[]): boolean =>
      minWidth(
        panel.map((index) => ranges[index]),
        size,
      ) <= TEXT_WIDTH
    if (each <= 1 || panels.every(fits)) return panels
  }
}

export function panelsOf(table: Table, { maxRows = MAX_PAGE_ROWS, measure = dejaVuWidth } = {}): Panel[] {
  const { columns } = table
  const values = table.rows.slice(0, maxRows)
  const cells = values.map((row) => row.map((value, index) => formatCell(value, columns[index])))
  const isText = columns.map((_column, index) => isTextColumn(table, index))
  const indents = isText.map((text, index) => Number(text && index > 0 && !isText[index - 1]))
  const shares = groupShares(columns, measure)
  const ranges = columns.map(({ title }, index) =>
    widthRangeOf(
      title,
      cells.map((row) => row[index]),
      shares[index],
      indents[index],
      measure,
    ),
  )
  const size = TABLE_FONT_SIZES.find((one) => minWidth(ranges, one) <= TEXT_WIDTH) ?? TABLE_FONT_SIZES[1]
  const cut =
    table.rows.length > values.length &&
    `Only the first ${grouped(values.length)} of ${grouped(table.rows.length)} rows are shown; the Excel, CSV and HTML reports hold them all.`
  return split(ranges, size).map((indices, at, all) => {
    const of = <Item>(items: Item[]): Item[] => indices.map((index) => items[index])
    const given = widths(of(ranges), size)
    const isBlank = (row: number): boolean =>
      of(values[row]).every((value, index) => index === 0 || value === null)
    return {
      isContinued: at > 0,
      size,
      columns: indices.map((index, place) => ({
        title: columns[index].title,
        isText: isText[index],
        width: given[place],
        indent: indents[index] * size,
      })),
      groups: of(columns).some(({ group }) => group) ? columnGroups(of(columns)) : [],
      // Rows that are blank in this panel are dropped: a table by cohort is a diagonal band, and would be mostly
      // empty.
      rows: cells.filter((_cells, row) => all.length === 1 || !isBlank(row)).map(of),
      note: at === all.length - 1 ? [table.caption, cut].filter(Boolean).join(' ') || undefined : undefined,
    }
  })
}

export function panelHeading(table: Numbered<Table>, { isContinued }: Panel): string {
  return `${headingOf(table)}${isContinued ? ' (continued)' : ''}`
}

/** Whether it is short enough to be kept on one page. */
export function isShort({ rows, columns, size }: Panel): boolean {
  const lines = (row: string[]): number =>
    extent(row.map((cell, index) => Math.ceil((0.6 * size * cell.length) / columns[index].width)))[1]
  return sum(rows.map(lines)) <= 22
}
