/** Which catches and indices the model can use. */
import { CATCH, type Structure } from '@shared/settings/state-space/structure'
import { sum } from '@shared/statistics'
import { earlyPlusAges } from '@shared/stock/plus-groups'
import { placeOf, type AgeTable, type Cell, type Survey, type TableRef } from '@shared/stock/stock'
import { CellLookup } from '../../cell-lookup'
import type { RuleLog } from '../../rule-log'
import type { Axes } from './tables'

export interface Observed {
  year: number
  /** An index without ages has the stock's first. */
  age: number
  value: number
  timing: number
  /** A known multiple of its fleet's σ and ω, the same for all of a year. Only a plan's future has one. */
  errorScale?: number
}

const REASONS = {
  'not-positive': 'a zero, negative or missing value is no observation',
  'outside-catch': 'years before the catch, and ages that it lacks, are not modelled',
  'incomplete-plus-group': 'a plus group cannot be summed in a year that lacks one of its ages',
  'early-plus-group': 'a plus group that is younger than in other years is not one age',
  'not-fished': 'an age without fishing has no catch',
}

function keep(
  name: string,
  table: AgeTable,
  reasonOf: (cell: Cell) => keyof typeof REASONS | 'keep',
  log: RuleLog,
): Cell[] {
  const owner = name === CATCH ? 'The catch' : `Survey "${name}"`
  const ref: TableRef = name === CATCH ? { table: 'catch' } : { table: 'survey', survey: name }
  const lookup = new CellLookup(table, owner, log)
  const groups = Map.groupBy(
    table.cells.filter((cell) => lookup.at(cell.year, cell.age) === cell),
    reasonOf,
  )
  for (const [code, why] of Object.entries(REASONS)) {
    const cells = groups.get(code as keyof typeof REASONS) ?? []
    log.noteCells(code, ref, table, cells, () => `${owner}: ${why}. Left out`)
  }
  return groups.get('keep') ?? []
}

const isPositive = ({ value }: Cell): boolean => (value ?? 0) > 0

export function observedCatches(table: AgeTable, { fGroups, ages }: Structure, log: RuleLog): Observed[] {
  const reasonOf = (cell: Cell): keyof typeof REASONS | 'keep' => {
    if (!isPositive(cell)) return 'not-positive'
    if (cell.plus) return 'early-plus-group'
    return fGroups[cell.age - ages[0]] === null ? 'not-fished' : 'keep'
  }
  return keep(CATCH, table, reasonOf, log).map(({ year, age, value }) => ({
    year,
    age,
    value: value ?? 0,
    timing: 0,
  }))
}

export function observedIndices(
  survey: Survey,
  { years, ages }: Axes,
  hasPlusGroup: boolean,
  log: RuleLog,
): Observed[] {
  const { name, biomass } = survey
  const [youngest, oldest] = [ages[0], ages[ages.length - 1]]
  const timingOf = (cell: Cell): number => cell.timing ?? survey.timing ?? 0
  const mistimed = survey.cells.find((cell) => !(timingOf(cell) >= 0 && timingOf(cell) <= 1))
  if (mistimed) {
    log.refuse({
      code: 'timing-out-of-range',
      place: placeOf(survey, mistimed.timing === undefined ? {} : mistimed),
      cause: `Survey "${name}" has a timing of ${timingOf(mistimed)}.`,
      remedy: 'Give it as a fraction of the year, from 0 to 1: mid-May is 0.37.',
    })
  }
  if (survey.timing === null && survey.cells.some((cell) => cell.timing === undefined)) {
    const message = `The timing of survey "${name}" is unknown, so it is taken as 0, the start of the year.`
    log.note({ code: 'timing-unknown', severity: 'warning', message, place: survey.source })
  }

  const isModelled = ({ year, age }: Cell): boolean =>
    year >= years[0] && (biomass || (age >= youngest && (hasPlusGroup || age <= oldest)))
  // A 0 is a count like any other, but a missing age would leave the sum too low.
  const known = survey.cells.filter(({ age, value }) => age >= oldest && (value ?? -1) >= 0)
  const agesToSum = biomass || !hasPlusGroup ? 0 : new Set(known.map(({ age }) => age)).size
  const plusAges = earlyPlusAges(survey)
  const knownByYear = Map.groupBy(known, ({ year }) => year)
  const reasonOf = (cell: Cell): keyof typeof REASONS | 'keep' => {
    if (!isModelled(cell)) return 'outside-catch'
    if (!isPositive(cell)) return 'not-positive'
    // One at or above the stock's own plus group holds all the ages that the year lacks.
    const plusAge = plusAges.get(cell.year) ?? -Infinity
    if (hasPlusGroup && plusAge >= oldest) return 'keep'
    if (cell.plus) return 'early-plus-group'
    const isIncomplete = cell.age >= oldest && (knownByYear.get(cell.year)?.length ?? 0) < agesToSum
    return isIncomplete ? 'incomplete-plus-group' : 'keep'
  }
  const kept = keep(name, survey, reasonOf, log)
  const summed = biomass ? [] : kept.filter(({ age }) => age > oldest)
  log.noteCells(
    'plus-group-summed',
    { table: 'survey', survey: name },
    survey,
    summed,
    () => `Survey "${name}": ages above ${oldest} are summed into the plus group, in`,
  )
  const ageOf = ({ age }: Cell): number => (biomass ? youngest : Math.min(age, oldest))
  return [...Map.groupBy(kept, (cell) => `${cell.year} ${ageOf(cell)}`).values()].map((cells) => ({
    year: cells[0].year,
    age: ageOf(cells[0]),
    value: sum(cells.map(({ value }) => value ?? 0)),
    timing: timingOf(cells[0]),
  }))
}
