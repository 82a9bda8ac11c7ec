import { columnLetters, columnNumber } from '@shared/stock/messages'
import { sourceOf, type Sheet } from '../sheet'
import type { Source } from '../source'
import type { CellRange } from './blocks'

export function formatRange({ top, left, bottom, right }: CellRange): string {
  return `${columnLetters(left)}${top}:${columnLetters(right)}${bottom}`
}

/** Reads a range such as A1:G30, $A$1:$G$30 or A:G. */
export function parseRange(text: string): CellRange | null {
  const match = /^\$?([a-z]{1,3})\$?(\d{0,9}):\$?([a-z]{1,3})\$?(\d{0,9})$/i.exec(text)
  if (!match) return null
  const columns = [columnNumber(match[1]), columnNumber(match[3])]
  const lines = [Math.max(Number(match[2]), 1), match[4] === '' ? Infinity : Number(match[4])]
  return {
    top: Math.max(Math.min(...lines), 1),
    bottom: Math.max(...lines),
    left: Math.min(...columns),
    right: Math.max(...columns),
  }
}

export function partOf(sheet: Sheet, id: string, area: CellRange): Source['part'] {
  const format = sheet.sheet === undefined ? 'delimited' : 'workbook'
  const isRange = id !== sheet.file && Number.isFinite(area.bottom) && area.right > 0
  return { id, ...sourceOf(sheet), format, ...(isRange ? { range: formatRange(area) } : {}) }
}
