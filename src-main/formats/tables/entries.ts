import type { AgeTable } from '@shared/stock/stock'
import type { Field, Sheet } from '../sheet'
import type { Block } from './blocks'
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
  /** What the table is not split by, so that its values hold for all of them. */
  lacks?: 'years' | 'ages'
  entries: Entry[]
}

export type Columns = Partial<Record<HeadingKind, number>>

/** The first column of each kind. */
export function columnsOf(sheet: Sheet, block: Block): Columns {
  const columns: Columns = {}
  for (const { text, column } of headingsOf(sheet, block)) {
    const kind = headingKind(text)
    if (kind) columns[kind] ??= column
  }
  return columns
}

/** The age that a table gives to an index of biomass. */
export const BIOMASS_AGE = -1
