import type { AgeTable } from '@shared/stock/stock'
import { textAt, type Field, type Sheet } from '../sheet'
import { isMissing } from '../text/numerals'
import type { TableBlock } from './blocks'
import { headingsOf } from './header'
import { headingKind, type HeadingKind } from './headings'

/** One value of a table, with its labels, before it is read as a number. */
export interface Entry {
  year: number
  age: number
  isPlus: boolean
  value: Field
}

export interface Entries {
  axis: AgeTable['axis']
  /** The dimension that the table does not have. Its values then hold for all years, or for all ages. */
  lacks?: 'years' | 'ages'
  entries: Entry[]
}

export type Columns = Partial<Record<HeadingKind, number>>

/** Finds the first column under each kind of heading, such as year, age or survey. */
export function columnsOf(sheet: Sheet, block: TableBlock): Columns {
  const columns: Columns = {}
  for (const { text, column } of headingsOf(sheet, block)) {
    const kind = headingKind(text)
    if (kind) columns[kind] ??= column
    // "Index" heads the surveys' names as often as their values.
    const below = [1, 2].map((down) => textAt(sheet, block.line + down, column))
    if (/^index$/i.test(text) && below[0] === below[1] && /^\p{L}/u.test(below[0]) && !isMissing(below[0]))
      columns.survey ??= column
  }
  return columns
}

/** The age that a table gives to an index of biomass. */
export const BIOMASS_AGE = -1
