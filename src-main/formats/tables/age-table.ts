import { describePlace } from '@shared/stock/messages'
import { placeOf, type AgeTable, type Cell } from '@shared/stock/stock'
import { spanOf } from '@shared/stock/summary'
import { counted, type ReadLog } from '../read-log'
import { isWithinLimit } from '../size-limits'
import type { ReadNumber } from '../text/number-reader'
import { BIOMASS_AGE, type Entries, type Entry } from './entries'

export type MarkedCell = Cell & { isPlus: boolean }

export function toCell({ year, age, isPlus, value }: Entry, read: ReadNumber): MarkedCell {
  return { year, age, isPlus, value: read(value), line: value.line, column: value.column }
}

/** Sorts a table's cells, so that the order of its rows never matters, and merges those given twice. */
export function toAgeTable(
  source: AgeTable['source'],
  { axis, lacks }: Omit<Entries, 'entries'>,
  marked: MarkedCell[],
  log: ReadLog,
): AgeTable {
  const sorted = marked.toSorted((a, b) => a.year - b.year || a.age - b.age)
  const cells: Cell[] = []
  const repeats: Cell[] = []
  let plusAge: number | null = null
  for (const { isPlus, ...cell } of sorted) {
    if (isPlus) plusAge = Math.min(plusAge ?? Infinity, cell.age)
    const earlier = cells.at(-1)
    if (earlier?.year !== cell.year || earlier.age !== cell.age) cells.push(cell)
    else if (isSame(earlier, cell)) repeats.push(cell)
    else {
      const labels = [`year ${cell.year}`, `${axis} ${axis === 'age' ? cell.age : cell.year - cell.age}`]
      const named = labels.filter((_, at) => lacks !== ['years', 'ages'][at]).join(', ')
      const what =
        earlier.value === cell.value
          ? 'timings'
          : `values: ${cell.value ?? 'none'} here and ${earlier.value ?? 'none'}`
      log.refuse({
        code: 'duplicate-cell',
        place: placeOf({ source }, cell),
        cause: `The table gives ${named} twice, with different ${what} at ${describePlace(placeOf({ source }, earlier))}.`,
        remedy: 'Correct the label, or remove one of them. Sum fleets, areas and seasons first.',
      })
    }
  }
  const table = { source, axis, cells, plusAge }
  if (repeats.length > 0) {
    const message = `${source.file} repeats ${counted(repeats.length, 'value')} exactly: each is read once.`
    log.warn('duplicate-merged', message, placeOf(table, repeats[0]))
  }
  checkLabels(table, log)
  return table
}

function isSame(a: Cell, b: Cell): boolean {
  const isAbsent = ({ value }: Cell): boolean => value === null || value < 0
  return (isAbsent(a) && isAbsent(b)) || (a.value === b.value && a.timing === b.timing)
}

function checkLabels(table: AgeTable, log: ReadLog): void {
  const { cells, axis } = table
  if (cells.length === 0) return
  for (const [what, key] of [
    ['years', 'year'],
    ['ages', 'age'],
  ] as const) {
    if (what === 'ages' && axis === 'cohort') continue
    const labels = cells.map((cell) => cell[key])
    const span = spanOf(labels)
    const middle = labels.toSorted((a, b) => a - b)[labels.length >> 1]
    const farthest = cells[labels.indexOf(middle - span.first > span.last - middle ? span.first : span.last)]
    isWithinLimit(what, span, placeOf(table, { line: farthest.line }), log)
  }
  const isBiomass = cells.every(({ age }) => age === BIOMASS_AGE)
  const negative = axis === 'age' && !isBiomass ? cells.filter(({ age }) => age < 0) : []
  for (const cell of negative) {
    const remedy = 'Correct it, or remove the value.'
    log.refuse({
      code: 'bad-label',
      place: placeOf(table, cell),
      cause: `${cell.age} is not an age.`,
      remedy,
    })
  }
}
