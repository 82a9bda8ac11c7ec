/** Adds up the catches of fleets or areas, and averages their weights by catch. */
import { counted, listedBriefly, distinct } from '@shared/numbers'
import { placeOf, type AgeTable, type Cell } from '@shared/stock/stock'
import { spanOf } from '@shared/stock/summary'
import type { ReadLog } from '../read-log'
import { isWithinLimit } from '../size-limits'

export interface Fleet {
  name: string
  table: AgeTable
  /** SAM writes a fleet's zero catch as a missing value. */
  isMissingZero?: boolean
}

export const cellKey = ({ year, age }: Cell): string => `${year} ${age}`
const isKnown = ({ value }: Cell): boolean => value !== null && value >= 0
const inOrder = (a: Cell, b: Cell): number => a.year - b.year || a.age - b.age
/** Adding decimals leaves noise in the last digits. */
const rounded = (value: number): number => Number(value.toPrecision(14))

/**
 * A fleet caught nothing in the years and ages that it does not list. Where it lists a missing value, the sum is
 * missing too. Ages above the youngest plus group are added to it. A sum has no place in any one file.
 */
export function sumFleets(fleets: Fleet[], log: ReadLog): AgeTable {
  const [{ table: first }] = fleets
  const odd = fleets.find(({ table }) => table.axis !== first.axis)
  if (odd) {
    const cause = `${odd.name} is by ${odd.table.axis} and ${fleets[0].name} by ${first.axis}, so they cannot be summed.`
    log.refuse({ code: 'fleets-unlike', place: odd.table.source, cause, remedy: 'Give all fleets by age.' })
  }
  const marked = fleets.flatMap(({ table }) => table.plusAge ?? [])
  const plusAge = marked.length > 0 ? Math.min(...marked) : null
  const all = fleets.flatMap((fleet) =>
    fleet.table.cells.map((cell) => ({
      fleet,
      cell: { ...cell, age: Math.min(cell.age, plusAge ?? Infinity) },
    })),
  )
  const unknown: typeof all = []
  const zeroed: typeof all = []
  const cells = [...Map.groupBy(all, ({ cell }) => cellKey(cell)).values()].map((terms): Cell => {
    const { year, age } = terms[0].cell
    const gaps = terms.filter(({ cell }) => !isKnown(cell))
    if (gaps.length === terms.length) return { year, age, value: null }
    const gap = gaps.find(({ fleet }) => !fleet.isMissingZero)
    if (gap) unknown.push(gap)
    else zeroed.push(...gaps)
    const total = terms.reduce((sum, { cell }) => sum + Math.max(cell.value ?? 0, 0), 0)
    return { year, age, value: gap ? null : rounded(total) }
  })
  const table = { source: first.source, axis: first.axis, plusAge, cells: cells.sort(inOrder) }
  isWithinLimit('years', spanOf(cells.map(({ year }) => year)), first.source, log)
  if (first.axis === 'age') isWithinLimit('ages', spanOf(cells.map(({ age }) => age)), first.source, log)

  const lumped = fleets.some((fleet) => fleet.table.cells.some(({ age }) => age > (plusAge ?? Infinity)))
  const lumping = lumped ? ` Older ages are added to the youngest plus group, ${plusAge ?? ''}+.` : ''
  log.inform(
    'fleets-summed',
    `The catch is the sum of ${listedBriefly(fleets.map(({ name }) => name))}.${lumping}`,
    first.source,
  )
  warnOfRanges(fleets, table, log)
  if (unknown.length > 0) {
    const [{ fleet, cell }] = unknown
    const message = `The summed catch is missing in ${counted(unknown.length, 'cell')} where a fleet has no value, first for ${fleet.name} in ${cell.year} at age ${cell.age}. If the fleet caught nothing there, write 0.`
    log.warn('fleet-values-missing', message, placeOf(fleet.table, cell))
  }
  if (zeroed.length > 0) {
    const [{ fleet, cell }] = zeroed
    const message = `In the fleets' files, ${counted(zeroed.length, 'missing value')} beside other fleets' catches count as 0, since SAM writes a zero catch as missing. The first is for ${fleet.name} in ${cell.year} at age ${cell.age}. If a catch is unknown, blank the sum there.`
    log.warn('fleet-values-missing', message, placeOf(fleet.table, cell))
  }
  return table
}

function warnOfRanges(fleets: Fleet[], total: AgeTable, log: ReadLog): void {
  const lacking = ({ table }: Fleet, key: 'year' | 'age'): string[] => {
    const own = new Set(table.cells.map((cell) => cell[key]))
    const absent = distinct(total.cells.map((cell) => cell[key])).filter((label) => !own.has(label))
    return absent.length === 0 ? [] : [`${key === 'age' ? 'age ' : ''}${listedBriefly(absent)}`]
  }
  const short = fleets.flatMap((fleet) => {
    const gaps = [...lacking(fleet, 'year'), ...(total.axis === 'age' ? lacking(fleet, 'age') : [])]
    return gaps.length === 0 ? [] : [{ fleet, text: `${fleet.name} lacks ${gaps.join(', and ')}` }]
  })
  if (short.length === 0) return
  const which = short.slice(0, 5).map(({ text }) => text)
  const message = `The fleets cover different years or ages: ${which.join('; ')}. Each is taken to have caught nothing there. If it did fish, or its oldest age is a plus group, the sum is wrong there: complete its table.`
  log.warn('fleet-ranges-differ', message, short[0].fleet.table.source)
}

/**
 * The mean of the fleets' values, weighted by their catches in numbers. A fleet without a value is left out of that
 * cell. Where none of the rest caught anything, they count alike.
 */
export function averageByCatch(
  fleets: { values: AgeTable; catches: AgeTable }[],
  plusAge: number | null,
): AgeTable {
  const all = fleets.flatMap(({ values, catches }) => {
    const caught = new Map(catches.cells.map((cell) => [cellKey(cell), Math.max(cell.value ?? 0, 0)]))
    return values.cells.map((cell) => ({
      cell: { ...cell, age: Math.min(cell.age, plusAge ?? Infinity) },
      weight: caught.get(cellKey(cell)) ?? 0,
    }))
  })
  const cells = [...Map.groupBy(all, ({ cell }) => cellKey(cell)).values()].map((terms): Cell => {
    const { year, age } = terms[0].cell
    const known = terms.filter(({ cell }) => isKnown(cell))
    // A fleet that caught nothing often has 0 for its weight.
    const positive = known.filter(({ cell }) => cell.value !== 0)
    const weighted = known.some(({ weight }) => weight > 0)
      ? known
      : (positive.length > 0 ? positive : known).map(({ cell }) => ({ cell, weight: 1 }))
    const total = weighted.reduce((sum, { weight }) => sum + weight, 0)
    const product = weighted.reduce((sum, { cell, weight }) => sum + weight * (cell.value ?? 0), 0)
    return { year, age, value: total > 0 ? rounded(product / total) : null }
  })
  return { ...fleets[0].values, plusAge, cells: cells.sort(inOrder) }
}
