import { columnLetters, columnNumber } from '@shared/stock/messages'
import { areaBetween, type Area } from '../grid/sheet'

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
