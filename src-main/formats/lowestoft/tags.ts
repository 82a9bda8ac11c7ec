/**
 * The format has no place for a plus group, an unknown timing and the like. They go in the title, which other
 * programs pass over, as in "[plus group: none]".
 */
import { runsOf } from '@shared/settings/option-text'
import { earlyPlusAges } from '@shared/stock/plus-groups'
import type { Cell } from '@shared/stock/stock'

export type TagName =
  | 'plus group'
  | 'plus age'
  | 'plus years'
  | 'constant'
  | 'mean F ages'
  | `fleet ${number} ${'plus age' | 'plus years' | 'timing' | 'left out' | 'name after'}`

export function writeTag(name: TagName, value: string | number): string {
  return ` [${name}: ${value}]`
}

export function readTag(title: string, name: TagName): string | undefined {
  return new RegExp(`\\[${name}: ([^\\]]{1,2000})\\]`).exec(title)?.[1]
}

export function readAgeTag(title: string, name: TagName): number | null {
  const text = readTag(title, name) ?? ''
  return /^\d{1,3}$/.test(text) ? Number(text) : null
}

/** Reads a range of ages such as "2 to 6". */
export function readAgeRange(text = ''): [number, number] | undefined {
  const match = /^(\d{1,3}) to (\d{1,3})$/.exec(text)
  return match ? [Number(match[1]), Number(match[2])] : undefined
}

/** Lists the years that end in a younger plus group, as in "4+ in 1996-2001". Empty if there are none. */
export function writePlusYears(name: TagName, cells: Cell[]): string {
  const periods = [...Map.groupBy(earlyPlusAges({ cells }), ([, age]) => age)].flatMap(([age, own]) =>
    runsOf(own.map(([year]) => year)).map(([first, last]) => `${age}+ in ${first}-${last}`),
  )
  return periods.length > 0 ? writeTag(name, periods.join(' and ')) : ''
}

export function markPlusYears(title: string, name: TagName, cells: Cell[]): void {
  for (const match of (readTag(title, name) ?? '').matchAll(/(\d+)\+ in (\d+)-(\d+)/g)) {
    const [age, first, last] = match.slice(1).map(Number)
    for (const cell of cells)
      if (cell.age === age && cell.year >= first && cell.year <= last) cell.plus = true
  }
}
