import { columnLetters, columnNumber } from '@shared/stock/messages'

/** What the grid shows and reports, in rows and columns counted from 0. It knows nothing of fish or files. */
export interface GridPosition {
  row: number
  column: number
}

export interface Area {
  top: number
  left: number
  bottom: number
  right: number
}

export const MARKS = [
  'words',
  'blank',
  'zero',
  'dropped',
  'edited',
  'suspect',
  'faulty',
  'noted',
  'used',
] as const
export type CellMark = (typeof MARKS)[number]

export interface SheetCell {
  /** The full text, which is what is edited and copied. */
  text: string
  /** A shorter text to display, where the full one would crowd the grid. */
  shown?: string
  marks: Partial<Record<CellMark, boolean>>
}

export interface GridSheet {
  corner: string
  rowCount: number
  rowTitle: (row: number) => string
  /** Widths are in characters. */
  columns: { title: string; width: number }[]
  cellAt: (position: GridPosition) => SheetCell
}

export interface GridEntry extends GridPosition {
  text: string
}

/** How to bring a cell into view. */
export interface RevealOptions {
  /** Also gives it the keyboard focus. */
  focus?: boolean
  /** The cell is the first of a table, so it is scrolled to the top left, with its headings in view. */
  first?: boolean
}

export type Cursor = GridPosition & RevealOptions

export const countUp = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, offset) => first + offset)

export function isSamePosition(one: GridPosition, other: GridPosition | null | undefined): boolean {
  return one.row === other?.row && one.column === other.column
}

export function areaBetween(one: GridPosition, other: GridPosition): Area {
  return {
    top: Math.min(one.row, other.row),
    left: Math.min(one.column, other.column),
    bottom: Math.max(one.row, other.row),
    right: Math.max(one.column, other.column),
  }
}

export function holds({ top, left, bottom, right }: Area, { row, column }: GridPosition): boolean {
  return row >= top && row <= bottom && column >= left && column <= right
}

export function positionsIn({ top, left, bottom, right }: Area): GridPosition[][] {
  return countUp(top, bottom).map((row) => countUp(left, right).map((column) => ({ row, column })))
}

/** Reads a range such as A1:G30. */
export function parseRange(text: string): Area | undefined {
  const match = /^([A-Z]{1,3})([1-9]\d*):([A-Z]{1,3})([1-9]\d*)$/.exec(
    text.replace(/[\s$]/g, '').toUpperCase(),
  )
  if (!match) return undefined
  return areaBetween(
    { column: columnNumber(match[1]) - 1, row: Number(match[2]) - 1 },
    { column: columnNumber(match[3]) - 1, row: Number(match[4]) - 1 },
  )
}

export function rangeText({ top, left, bottom, right }: Area): string {
  return `${columnLetters(left + 1)}${top + 1}:${columnLetters(right + 1)}${bottom + 1}`
}

/** Lays a spreadsheet's clipboard text out from the area's corner. One value fills the whole area. */
export function pastedEntries(text: string, area: Area): GridEntry[] {
  const lines = text.replace(/(\r\n|\r|\n)$/, '').split(/\r\n|\r|\n/)
  const fields = lines.map((line) => line.split('\t'))
  if (fields.length === 1 && fields[0].length === 1) {
    return positionsIn(area).flatMap((positions) =>
      positions.map((position) => ({ ...position, text: lines[0] })),
    )
  }
  return fields.flatMap((line, down) =>
    line.map((field, across) => ({ row: area.top + down, column: area.left + across, text: field })),
  )
}
