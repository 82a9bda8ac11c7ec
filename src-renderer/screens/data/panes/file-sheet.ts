/** A file or worksheet field by field, with the user's corrections in place and its problems marked. */
import type { Part, RawSheet } from '@shared/stock/loading'
import { columnLetters, type Problem } from '@shared/stock/messages'
import type { Place } from '@shared/stock/stock'
import { sourceKey, type Correction } from '../draft'
import { countUp, holds, parseRange, type GridSheet, type GridPosition } from '../grid/sheet'

export interface FileSheet extends GridSheet {
  placeAt: (position: GridPosition) => Place & { line: number; column: number }
  /** What the file itself holds there. */
  originalAt: (position: GridPosition) => string
  problemsAt: (position: GridPosition) => Problem[]
}

const MAX_COLUMNS = 2000
const ROWS_MEASURED = 300
const NUMBER_LIKE = /^[-+]?[\d.,\s]*(e[-+]?\d+)?$|^NA$/i

/** Wide enough for the numbers; a long title is cut short, and shown in full when it is selected. */
function columnWidth(rows: string[][], column: number): number {
  const fields = rows.map((row) => row.at(column) ?? '')
  return Math.max(3, ...fields.map((field) => Math.min(field.length, NUMBER_LIKE.test(field) ? 12 : 8)))
}

export function fileSheet(
  raw: RawSheet,
  corrections: Correction[],
  problems: Problem[],
  parts: Part[],
): FileSheet {
  const isHere = (place?: Place): boolean => place !== undefined && sourceKey(place) === sourceKey(raw)
  const corrected = new Map(
    corrections.filter(isHere).map(({ line, column, text }) => [`${line} ${column}`, text]),
  )
  const faults = problems.filter(({ place }) => isHere(place))
  const used = parts
    .filter((part) => isHere(part) && part.role !== 'ignore')
    .flatMap(({ range }) => parseRange(range ?? '') ?? [])

  // A problem may point just past the end, at what a short row or a truncated file lacks.
  const places = [...faults.flatMap(({ place }) => place ?? []), ...corrections.filter(isHere)]
  const rowCount = places.reduce((most, { line = 0 }) => Math.max(most, line), raw.rows.length)
  const longest = raw.rows.reduce((most, row) => Math.max(most, row.length), 1)
  const columnCount = places.reduce((most, { column = 0 }) => Math.max(most, column), longest)
  const measured = raw.rows.slice(0, ROWS_MEASURED)

  const originalAt = ({ row, column }: GridPosition): string => raw.rows.at(row)?.at(column) ?? ''
  const problemsAt = ({ row, column }: GridPosition): Problem[] =>
    faults.filter(({ place }) => place?.line === row + 1 && (place.column ?? column + 1) === column + 1)

  return {
    corner: raw.sheet === undefined ? 'Line' : 'Row',
    rowCount,
    rowTitle: (row) => String(row + 1),
    columns: countUp(1, Math.min(columnCount, MAX_COLUMNS)).map((column) => ({
      title: raw.sheet === undefined ? `Col ${column}` : columnLetters(column),
      width: columnWidth(measured, column - 1),
    })),
    cellAt(position) {
      const correction = corrected.get(`${position.row + 1} ${position.column + 1}`)
      const text = correction ?? originalAt(position)
      const faulty = problemsAt(position).length > 0
      const marks = {
        words: !faulty && !NUMBER_LIKE.test(text),
        edited: correction !== undefined,
        faulty,
        used: used.some((area) => holds(area, position)),
      }
      return { text, marks }
    },
    placeAt: ({ row, column }) => ({ file: raw.file, sheet: raw.sheet, line: row + 1, column: column + 1 }),
    originalAt,
    problemsAt,
  }
}
