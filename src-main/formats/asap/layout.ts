import { LIMITS } from '@shared/stock/limits'
import type { Cell } from '@shared/stock/stock'
import { sequence, type Field } from '../sheet'
import type { AsapNumber, NumberStream } from './numbers'

const MAX_COUNT = 1000
const BIOMASS_UNITS = 1

type Matrix = AsapNumber[][]

/** The weights that a pointer picks. Undefined if it points to none. */
interface Weighed {
  pointer: AsapNumber
  weights: Matrix | undefined
}

/** One fleet's catch or discards. Each row holds a year's numbers at age, and then their total weight. */
export interface Removals extends Weighed {
  rows: Matrix
}

export interface AsapIndex {
  isTotalBiomass: boolean
  areAgesBiomass: boolean
  weights: Matrix | undefined
  month: AsapNumber
  firstAge: number
  lastAge: number
  isUsed: boolean
  /** ASAP's "Estimate Proportion" flag. Without it ASAP ignores the age columns, which may hold anything. */
  areAgesUsed: boolean
  /** A year's total and its values for every age. */
  rows: { total: AsapNumber; ages: AsapNumber[] }[]
}

export interface AsapData {
  firstYear: number
  ageCount: number
  mortality: Matrix
  fecundityOption: Field
  spawningTime: Field
  maturity: Matrix
  spawningWeights: Weighed
  catches: Removals[]
  discards: Removals[]
  indices: AsapIndex[]
}

/**
 * Reads the file's numbers in ASAP3's fixed order, as far as its last index. The rest only controls ASAP's own fit.
 */
export function readLayout(stream: NumberStream): AsapData {
  const years = stream.count('the number of years', 1, LIMITS.years)
  const firstYear = stream.count('the first year', 0, 9999)
  const ageCount = stream.count('the number of ages', 1, LIMITS.ages)
  const fleets = stream.count('the number of fleets', 1, LIMITS.surveys)
  const blocks = stream.count('the number of selectivity blocks', 0, MAX_COUNT)
  const indexCount = stream.count('the number of indices', 0, LIMITS.surveys)
  const matrices = (count: number, width: number, what: string): Matrix[] =>
    sequence(1, count).map(() => stream.matrix(years, width, what))

  const mortality = stream.matrix(years, ageCount, 'natural mortality')
  const [fecundityOption, spawningTime] = stream.fieldsOf(2, 'the spawning options')
  const maturity = stream.matrix(years, ageCount, 'maturity')
  const weights = matrices(stream.count('the number of weight matrices', 0, MAX_COUNT), ageCount, 'weights')
  const weightsAt = ({ value }: AsapNumber): Matrix | undefined =>
    (value ?? 0) >= 1 ? weights.at((value ?? 0) - 1) : undefined
  // Each fleet's catch and discards; then the whole catch, all discards, the spawning stock and 1 January.
  const pointers = stream
    .take(2 * fleets + 4, 'the pointers to weights')
    .map((pointer) => ({ pointer, weights: weightsAt(pointer) }))
  stream.skip(fleets * years + blocks, 'the selectivity blocks')
  stream.skip(blocks * (ageCount + 6) * 4, "the fleets' selectivity")
  stream.skip(3 * fleets + 4, "the fleets' options")
  const [catches, discards] = ['the catch', 'the discards'].map((what, offset) =>
    matrices(fleets, ageCount + 1, what).map((rows, fleet) => ({
      rows,
      ...pointers[2 * fleet + offset],
    })),
  )
  matrices(fleets, ageCount, 'the released shares')

  const [totalUnits, ageUnits, weightPointers, months, , , firstAges, lastAges, usesAges, uses] =
    stream.matrix(10, indexCount, "the indices' options")
  stream.skip(indexCount * (ageCount + 6) * 4, "the indices' selectivity")
  const indices = sequence(0, indexCount - 1).map((at): AsapIndex => {
    const rows = sequence(firstYear, firstYear + years - 1).map((year) => {
      const [label, total, , ...rest] = stream.take(ageCount + 4, `index ${at + 1}`)
      stream.whole(label, `the year in index ${at + 1}`, year, year)
      return { total, ages: rest.slice(0, ageCount) }
    })
    const isUsed = uses[at].value === 1
    // ASAP never looks at the ages of an index that is switched off, so they may be anything.
    const ageIn = (entry: AsapNumber, what: string, min: number): number =>
      isUsed
        ? stream.whole(entry, `an index's ${what} age`, min, ageCount)
        : Math.min(Math.max(Math.round(entry.value ?? min), min), ageCount)
    const firstAge = ageIn(firstAges[at], 'first', 1)
    return {
      isTotalBiomass: totalUnits[at].value === BIOMASS_UNITS,
      areAgesBiomass: ageUnits[at].value === BIOMASS_UNITS,
      weights: weightsAt(weightPointers[at]),
      month: months[at],
      firstAge,
      lastAge: ageIn(lastAges[at], 'last', firstAge),
      isUsed,
      areAgesUsed: usesAges[at].value === 1,
      rows,
    }
  })
  const spawning = { fecundityOption, spawningTime, maturity, spawningWeights: pointers[2 * fleets + 2] }
  return { firstYear, ageCount, mortality, ...spawning, catches, discards, indices }
}

export function cellsOf(rows: Omit<AsapNumber, 'text'>[][], firstYear: number): Cell[] {
  return rows.flatMap((row, year) =>
    row.map(({ value, line, column }, age) => ({
      year: firstYear + year,
      age: age + 1,
      value,
      line,
      column,
    })),
  )
}
