import { LIMITS } from '@shared/stock/limits'
import { describePlace } from '@shared/stock/messages'
import { placeOf, type AgeTable, type Cell } from '@shared/stock/stock'
import { spanOf } from '@shared/stock/summary'
import { counted, type ReadLog } from '../read-log'
import { isWithinLimit } from '../size-limits'
import type { ReadNumber } from '../text/number-reader'
import { BIOMASS_AGE, type Entries, type Entry } from './entries'

/** `plus` marks any cell that is labelled so, until `toAgeTable` has seen the whole table. */
export function toCell({ year, age, isPlus, value }: Entry, read: ReadNumber): Cell {
  const cell = { year, age, value: read(value), line: value.line, column: value.column }
  return isPlus ? { ...cell, plus: true } : cell
}

/** Sorts a table's cells, so that the order of its rows never matters, and merges those given twice. */
export function toAgeTable(
  source: AgeTable['source'],
  { axis, lacks }: Omit<Entries, 'entries'>,
  marked: Cell[],
  log: ReadLog,
): AgeTable {
  const sorted = marked.toSorted((a, b) => a.year - b.year || a.age - b.age)
  const cells: Cell[] = []
  const repeats: Cell[] = []
  for (const cell of sorted) {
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
  const table = { source, axis, cells, plusAge: settlePlusGroups(sorted) }
  if (repeats.length > 0) {
    const message = `${source.file} repeats ${counted(repeats.length, 'value')} exactly: each is read once.`
    log.warn('duplicate-merged', message, placeOf(table, repeats[0]))
  }
  checkLabels(table, log)
  return table
}

/**
 * Gives the age of the table's plus group. Where a year ends in a younger one than other years reach, its cell
 * keeps its mark instead.
 */
function settlePlusGroups(cells: Cell[]): number | null {
  const labelled = cells.filter(({ plus }) => plus)
  if (labelled.length === 0) return null
  const lastAges = new Map(cells.filter(({ value }) => (value ?? 0) > 0).map(({ year, age }) => [year, age]))
  const oldest = spanOf([...lastAges.values()]).last
  const endsItsYear = labelled.every(({ year, age }) => (lastAges.get(year) ?? age) <= age)
  const steady = labelled.filter(({ age }) => !endsItsYear || age >= oldest)
  for (const cell of steady) delete cell.plus
  return steady.length > 0 ? spanOf(steady.map(({ age }) => age)).first : null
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
    if (span.last - span.first < LIMITS[what]) continue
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
