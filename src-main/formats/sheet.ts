import type { RawSheet } from '@shared/stock/loading'
import type { Place } from '@shared/stock/stock'

/** The separator of Lowestoft and ASAP3 files, whose decimal mark is a point unless they show otherwise. */
export const FREE_FORMAT = 'free'

export interface Field {
  text: string
  line: number
  column: number
}

/** A file or a workbook's sheet as fields, with what the readers must know of how it was split. */
export interface Sheet extends RawSheet {
  /** What the fields were split at. A space stands for any white space. Null in a workbook. */
  separator: string | null
  /** A text file's lines before splitting. */
  lines: string[]
  /** Whether a workbook stores this field as a number, so that its decimal mark is not in doubt. */
  isStoredNumber: (field: Field) => boolean
  /** The columns that the user has corrected, by line. */
  corrected: Map<number, Set<number>>
}

export function textAt({ rows }: RawSheet, line: number, column: number): string {
  return (rows[line - 1] as string[] | undefined)?.[column - 1] ?? ''
}

export function fieldAt(sheet: RawSheet, line: number, column: number): Field {
  return { text: textAt(sheet, line, column), line, column }
}

export function sourceOf({ file, sheet, rObject }: RawSheet): Pick<Place, 'file' | 'sheet' | 'rObject'> {
  return sheet === undefined ? { file } : { file, sheet, ...(rObject && { rObject }) }
}

export function placeIn(sheet: RawSheet, { line, column }: Pick<Place, 'line' | 'column'>): Place {
  return { ...sourceOf(sheet), line, ...(column === undefined ? {} : { column }) }
}

/** The whole numbers from `first` to `last`. */
export function sequence(first: number, last: number): number[] {
  const numbers: number[] = []
  for (let number = first; number <= last; number++) numbers.push(number)
  return numbers
}
