/**
 * R's tables are laid out as sheets, and read from those. So the Data screen can show them, every value has a
 * place, and a correction works as it does in a workbook.
 */
import { LIMITS } from '@shared/stock/limits'
import { InputError, type Notice, type Problem } from '@shared/stock/messages'
import type { AgeTable, Place } from '@shared/stock/stock'
import { quoted } from '../read-log'
import { fieldAt, placeIn, sequence, sourceOf, type Field, type Sheet } from '../sheet'
import type { ReadContext } from '../source'
import { toAgeTable, toCell } from '../tables/age-table'
import { BIOMASS_AGE } from '../tables/entries'
import { parseAge, parseYear } from '../tables/headings'
import { numberReader } from '../text/number-reader'
import { overLimit } from './faults'
import type { Scalar } from './values'

/** Values by year, then age. */
export interface Grid {
  years: string[]
  ages: string[]
  values: (number | null)[][]
}

/** A table with what there is to say of it. Without a `sheet` it cannot be read, and `fault` says why. */
export interface RTable {
  sheet?: Sheet
  fault?: Problem
  notices: Notice[]
}

/** Makes the sheets of one file. Each is named by its object, as R would write it. */
export class SheetMaker {
  readonly sheets: Sheet[] = []
  private readonly names = new Set<string>()
  private cells = 0

  constructor(readonly file: string) {}

  placeOf(path: string): Place {
    return { file: this.file, sheet: path, rObject: {} }
  }

  /** Call it before making so many cells. */
  reserve(cells: number): void {
    if ((this.cells += cells) > LIMITS.rValues)
      throw overLimit(`has more values in its tables than the limit of ${LIMITS.rValues}`)
  }

  add(path: string, data: Scalar[][], rObject: Sheet['rObject'] = {}): Sheet {
    let name = path
    for (let count = this.sheets.length; this.names.has(name); count++) name = `${path} (${count})`
    this.names.add(name)
    const corrected = new Map<number, Set<number>>()
    const toText = (value: Scalar): string =>
      typeof value === 'number' ? String(value).replace('Infinity', 'Inf') : (value ?? 'NA')
    const sheet: Sheet = {
      file: this.file,
      sheet: name,
      rObject,
      rows: data.map((row) => row.map(toText)),
      separator: null,
      lines: [],
      isStoredNumber: ({ line, column }) =>
        Number.isFinite(data.at(line - 1)?.at(column - 1)) && !corrected.get(line)?.has(column),
      corrected,
    }
    this.sheets.push(sheet)
    return sheet
  }

  addGrid(path: string, { years, ages, values }: Grid): Sheet {
    const rows = [['year', ...ages], ...years.map((year, at) => [year, ...values[at]])]
    return this.add(path, rows, { firstYear: startOfRun(years), firstAge: startOfRun(ages) })
  }

  /** `make` may refuse with `tableFault`, which need not stop the rest of the file. */
  attempt<Made>(path: string, make: () => Made): Made | RTable {
    try {
      return make()
    } catch (error) {
      if (!(error instanceof InputError) || error.problems[0].code !== TABLE_FAULT) throw error
      return { fault: { ...error.problems[0], place: this.placeOf(path) }, notices: [] }
    }
  }

  table(path: string, make: (notices: Notice[]) => Grid): RTable {
    return this.attempt(path, () => {
      const notices: Notice[] = []
      const sheet = this.addGrid(path, make(notices))
      return { sheet, notices: notices.map((notice) => ({ ...notice, place: sourceOf(sheet) })) }
    })
  }

  /** An array's values are in one run, and `offset` says where a year and age stands in it. */
  grid(
    years: string[],
    ages: string[],
    values: (number | null)[],
    offset: (year: number, age: number) => number,
  ): Grid {
    if (years.length === 0 || ages.length === 0)
      throw tableFault('The table has no years or ages as its labels.', 'Give it dimnames in R.')
    checkSize(years.length, ages.length)
    this.reserve(years.length * ages.length)
    return { years, ages, values: years.map((_, y) => ages.map((_age, a) => values[offset(y, a)] ?? null)) }
  }
}

const TABLE_FAULT = 'unusable-table'

export function tableFault(cause: string, remedy: string): InputError {
  return new InputError({ code: TABLE_FAULT, cause, remedy })
}

export function checkSize(years: number, ages: number): void {
  if (years <= LIMITS.years && ages <= LIMITS.ages) return
  throw tableFault(
    `The table spans ${years} years and ${ages} ages; the limits are ${LIMITS.years} and ${LIMITS.ages}.`,
    'Check its years and ages.',
  )
}

/** The first label, if they count up by one from 0 or more. */
function startOfRun(labels: string[]): number | undefined {
  const first = Number(labels[0])
  const isRun = labels.every((label, at) => label.replace(/\+$/, '') === String(first + at))
  return isRun && Number.isSafeInteger(first) && first >= 0 ? first : undefined
}

export function hasValues({ values }: Grid): boolean {
  return values.some((row) => row.some((value) => value !== null))
}

/** Drops the first and last years that have no value, such as those of a forecast. */
export function withoutEmptyYears(grid: Grid): Grid {
  const isFilled = (row: Grid['values'][number]): boolean => row.some((value) => value !== null)
  const [first, last] = [grid.values.findIndex(isFilled), grid.values.findLastIndex(isFilled)]
  if (first < 0) return grid
  return { ...grid, years: grid.years.slice(first, last + 1), values: grid.values.slice(first, last + 1) }
}

function mapCells(like: Grid, value: (year: number, age: number) => number | null): Grid {
  return { ...like, values: like.values.map((row, y) => row.map((_, a) => value(y, a))) }
}

/** The grids must be of one shape. A negative term is a code for missing, and a sum is missing only if all are. */
export function sumOf(grids: Grid[]): Grid {
  return mapCells(grids[0], (y, a) => {
    const terms = grids.flatMap(({ values }) => values[y][a] ?? [])
    const known = terms.filter((term) => term >= 0)
    return known.length > 0 ? known.reduce((sum, term) => sum + term) : (terms.at(0) ?? null)
  })
}

/** The mean of the grids, each weighted by its catch. Where nothing is caught, it is their plain mean. */
export function meanByCatch(grids: Grid[], catches: Grid[]): Grid {
  const { years, ages } = grids[0]
  const rows = years.map((year) => catches[0].years.indexOf(year))
  const columns = ages.map((age) => catches[0].ages.indexOf(age))
  return mapCells(grids[0], (y, a) => {
    const known = grids.flatMap(({ values }, at) => {
      const value = values[y][a]
      const caught = rows[y] < 0 || columns[a] < 0 ? null : catches[at].values[rows[y]][columns[a]]
      return value === null || value < 0 ? [] : [{ value, caught: Math.max(caught ?? 0, 0) }]
    })
    if (known.length === 0) return null
    const total = known.reduce((sum, { caught }) => sum + caught, 0)
    return known.reduce(
      (sum, { value, caught }) => sum + value * (total > 0 ? caught / total : 1 / known.length),
      0,
    )
  })
}

export function areEqual(grids: Grid[]): boolean {
  const [{ values: first }] = grids
  return grids.every(({ values }) => values.every((row, y) => row.every((value, a) => value === first[y][a])))
}

/** Reads a sheet that `addGrid` made. */
export function readGrid(sheet: Sheet, context: ReadContext): AgeTable {
  const label = <Value>(field: Field, noun: string, value: Value | null): Value[] => {
    if (value !== null) return [value]
    const cause = `The label ${quoted(field.text)} is not ${noun}.`
    context.log.refuse({
      code: 'bad-label',
      place: placeIn(sheet, field),
      cause,
      remedy: 'Write a whole number.',
    })
    return []
  }
  const ages = sequence(2, sheet.rows[0].length).flatMap((column) => {
    const field = fieldAt(sheet, 1, column)
    const age = field.text === 'all' ? { age: BIOMASS_AGE, isPlus: false } : parseAge(field.text)
    return label(field, 'an age', age && { ...age, column })
  })
  const entries = sequence(2, sheet.rows.length).flatMap((line) => {
    const field = fieldAt(sheet, line, 1)
    return label(field, 'a year', parseYear(field.text)).flatMap((year) =>
      ages.map(({ age, isPlus, column }) => ({ year, age, isPlus, value: fieldAt(sheet, line, column) })),
    )
  })
  const read = numberReader(
    sheet,
    entries.map(({ value }) => value),
    context,
  )
  const cells = entries.map((entry) => toCell(entry, read))
  return toAgeTable(sourceOf(sheet), { axis: 'age' }, cells, context.log)
}
