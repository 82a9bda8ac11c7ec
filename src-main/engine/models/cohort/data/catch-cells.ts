import { LIMITS } from '@shared/stock/limits'
import { earlyPlusAges } from '@shared/stock/plus-groups'
import type { AgeTable, Cell, Stock } from '@shared/stock/stock'
import { spanOf, type Span } from '@shared/stock/summary'
import { CellLookup } from '../../cell-lookup'
import type { RuleLog } from '../../rule-log'

/** The years and ages that the catch table covers, after rules 1 and 2. */
export class CatchCells {
  readonly table: AgeTable
  readonly firstYear: number
  readonly lastYear: number
  /** The first age that rule 1 drops in every year; Infinity without a plus group. */
  private readonly plusAge: number
  /** Every catch cell, including those in range that the file leaves out. */
  readonly cells: Cell[] = []
  private readonly earlyPlusAges: Map<number, number>
  private readonly cohortYears = new Map<number, Span>()
  private readonly lookup: CellLookup

  constructor({ catch: table, plusGroup }: Stock, log: RuleLog) {
    const years = spanOf(table.cells.map((cell) => cell.year))
    const ages = spanOf(table.cells.map((cell) => cell.age))
    this.table = table
    this.firstYear = years.first
    this.lastYear = years.last
    this.plusAge = table.axis === 'age' && plusGroup === 'oldest' ? ages.last : Infinity
    this.earlyPlusAges = earlyPlusAges(table)
    this.lookup = new CellLookup(table, 'The catch', log)
    if (!this.isUsable(years, ages, log)) return

    if (table.axis === 'cohort') {
      for (const cell of table.cells) this.extendCohort(cell.year - cell.age, cell.year)
    } else {
      for (let label = years.first - ages.last; label <= years.last - ages.first; label++) {
        this.followCohort(
          label,
          Math.max(years.first, label + ages.first),
          Math.min(years.last, label + ages.last),
        )
      }
    }
    for (const label of this.labels) {
      for (const year of this.yearsOf(label)) {
        this.cells.push(this.lookup.at(year, year - label) ?? { year, age: year - label, value: null })
      }
    }

    const note = (code: string, cells: Cell[], lead: string): void =>
      log.noteCells(code, { table: 'catch' }, table, cells, () => lead)
    const plusCells = table.cells.filter((cell) => cell.age >= this.plusAge)
    const missing = this.cells.filter((cell) => cell.value === null)
    const negative = this.cells.filter((cell) => (cell.value ?? 0) < 0)
    note(
      'plus-group',
      plusCells,
      `Catch age ${this.plusAge} is taken as a plus group, which is no cohort: dropped`,
    )
    note(
      'plus-group',
      table.cells.filter(({ year, age }) => age < this.plusAge && !this.has(year, age)),
      'A cohort cannot be followed through the younger plus group of some years: dropped',
    )
    note('catch-missing', missing, 'A missing catch counts as 0 in')
    note('catch-negative', negative, 'A negative catch counts as 0 in')
  }

  get labels(): number[] {
    return [...this.cohortYears.keys()].sort((a, b) => a - b)
  }

  /** The first age that rule 1 drops in this year. */
  plusAgeIn(year: number): number {
    return Math.min(this.plusAge, this.earlyPlusAges.get(year) ?? Infinity)
  }

  has(year: number, age: number): boolean {
    const years = this.cohortYears.get(year - age)
    return years !== undefined && years.first <= year && year <= years.last
  }

  yearsOf(label: number): number[] {
    const { first, last } = this.cohortYears.get(label) ?? { first: 0, last: -1 }
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset)
  }

  catchAt(year: number, age: number): number {
    return Math.max(this.lookup.at(year, age)?.value ?? 0, 0)
  }

  yearsWithoutCatch(): number[] {
    const years = new Set(this.cells.map(({ year }) => year))
    for (const { year, value } of this.cells) if ((value ?? 0) > 0) years.delete(year)
    return [...years].sort((a, b) => a - b)
  }

  /** A cohort's catch is unknown while it is in a plus group, so it keeps its longest stretch of years outside one. */
  private followCohort(label: number, firstYear: number, lastYear: number): void {
    let [first, longest] = [firstYear, 0]
    for (let year = firstYear; year <= lastYear; year++) {
      if (year - label >= this.plusAgeIn(year)) first = year + 1
      else if (year - first + 1 > longest) {
        longest = year - first + 1
        this.cohortYears.set(label, { first, last: year })
      }
    }
  }

  private extendCohort(label: number, year: number): void {
    const { first, last } = this.cohortYears.get(label) ?? { first: year, last: year }
    this.cohortYears.set(label, { first: Math.min(first, year), last: Math.max(last, year) })
  }

  private isUsable(years: Span, ages: Span, log: RuleLog): boolean {
    const refuse = (code: string, cause: string, remedy: string, flag?: string): false => {
      log.refuse({ code, place: this.table.source, cause, remedy, ...(flag && { flag }) })
      return false
    }
    if (this.table.cells.length === 0) {
      return refuse('no-catch', 'The catch table has no values.', 'Give catches by year and age.')
    }
    if (years.last - years.first >= LIMITS.years) {
      const cause = `The catches run from ${years.first} to ${years.last}; the limit is ${LIMITS.years} years.`
      return refuse('too-many-years', cause, 'Check for a mistyped year.')
    }
    if (this.table.axis === 'age' && ages.last - ages.first >= LIMITS.ages) {
      const cause = `The catch ages run from ${ages.first} to ${ages.last}; the limit is ${LIMITS.ages} ages.`
      return refuse('too-many-ages', cause, 'Check for a mistyped age.')
    }
    if (this.plusAge === ages.first) {
      const cause = `The only catch age, ${ages.first}, is taken as a plus group, which leaves no cohort.`
      const remedy = 'Give more ages, or set the plus group to none.'
      return refuse('only-plus-group', cause, remedy, '--plus-group none')
    }
    return true
  }
}
