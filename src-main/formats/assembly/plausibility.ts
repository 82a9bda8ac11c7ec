/** Warnings about data that are valid but probably not what was meant. */
import { median } from '@shared/statistics'
import {
  placeOf,
  type AgeTable,
  type Cell,
  type Place,
  type Stock,
  type Survey,
  type TableRef,
} from '@shared/stock/stock'
import { summariseTable } from '@shared/stock/summary'
import { stemOf } from '../file-names'
import { quoted, type ReadLog } from '../read-log'
import { hintInName } from '../roles/hints'

/**
 * A change by this factor between two years suggests a change of unit. It is below 1000 because the stock changes
 * too, but far above what fishing or recruitment does to every age at once.
 */
const UNIT_JUMP = 200
const UNIT_JUMP_IN_ONE_AGE = 500
const MAX_LIKELY_MORTALITY = 5
const MAX_LIKELY_GAP = 25

export function warnOfImplausibleData(stock: Stock, log: ReadLog): void {
  warnOfJumps(stock.catch, { table: 'catch' }, 'The catch', log)
  warnOfGaps(stock.catch, log)
  for (const table of [stock.catch, ...stock.surveys]) warnOfNegatives(table, log)
  for (const survey of stock.surveys.filter(({ biomass, leftOut }) => !biomass && leftOut === undefined)) {
    warnOfJumps(survey, { table: 'survey', survey: survey.name }, `Survey ${quoted(survey.name)}`, log)
    warnOfBiomass(survey, log)
  }
  warnOfSwap(stock, log)
  warnOfHighMortality(stock, log)
}

function warnOfHighMortality({ mortality }: Stock, log: ReadLog): void {
  const warn = (what: string, place?: Place): void =>
    log.warn(
      'mortality-high',
      `Natural mortality is ${what}. It should be a yearly rate, such as 0.2.`,
      place,
    )
  if (typeof mortality === 'number') {
    if (mortality > MAX_LIKELY_MORTALITY) warn(`given as ${mortality}`)
  } else if (mortality) {
    const high = mortality.cells.find(({ value }) => (value ?? 0) > MAX_LIKELY_MORTALITY)
    if (high) warn(`${high.value ?? ''} in ${high.year} at age ${high.age}`, placeOf(mortality, high))
  }
}

function positiveByYear({ cells }: AgeTable): Cell[][] {
  return [
    ...Map.groupBy(
      cells.filter(({ value }) => (value ?? 0) > 0),
      ({ year }) => year,
    ).values(),
  ]
}

/** Compares each year with the one before, age by age, so that one strong cohort does not count. */
function warnOfJumps(table: AgeTable, ref: TableRef, subject: string, log: ReadLog): void {
  const years = positiveByYear(table)
  const labelOf = ({ year, age }: Cell): number => (table.axis === 'age' ? age : year - age)
  const jumps = years.slice(1).flatMap((cells, at) => {
    const before = new Map(years[at].map((cell) => [labelOf(cell), cell.value ?? 0]))
    const ratios = cells.flatMap((cell) =>
      before.has(labelOf(cell)) ? [Math.log((cell.value ?? 0) / (before.get(labelOf(cell)) ?? 1))] : [],
    )
    const factor = Math.exp(median(ratios))
    const least = ratios.length > 1 ? UNIT_JUMP : UNIT_JUMP_IN_ONE_AGE
    return factor > least || factor < 1 / least ? [{ cells, factor }] : []
  })
  for (const { cells, factor } of jumps.slice(0, 3)) {
    const size = Number(Math.max(factor, 1 / factor).toPrecision(2))
    log.notices.push({
      code: 'unit-jump',
      severity: 'warning',
      message: `${subject} ${factor > 1 ? 'rises' : 'falls'} about ${size}-fold in ${cells[0].year}. Check that its unit is the same in all years.`,
      place: placeOf(table, cells[0]),
      cells: cells.map((cell) => ({ ...ref, year: cell.year, age: cell.age, place: placeOf(table, cell) })),
    })
  }
}

/**
 * Missing-value codes are made of ones and nines, as -1 and -999 are. Any other negative number may be a typing
 * error.
 */
function warnOfNegatives(table: AgeTable, log: ReadLog): void {
  const odd = table.cells.find(({ value }) => (value ?? 0) < 0 && !/^-[19.]+$/.test(String(value)))
  if (!odd) return
  const message = `${table.source.file} has ${odd.value ?? ''} in ${odd.year} at age ${odd.age}, which is no usual code. Every negative number counts as missing.`
  log.warn('negative-value', message, placeOf(table, odd))
}

/** A year with no row counts as no catch, which is seldom meant. */
function warnOfGaps(table: AgeTable, log: ReadLog): void {
  const { cells } = table
  const at = cells.findIndex((cell, position) => position > 0 && cell.year > cells[position - 1].year + 1)
  if (at < 0) return
  const [before, after] = [cells[at - 1].year, cells[at].year]
  const advice =
    after - before > MAX_LIKELY_GAP
      ? 'One of the two may be mistyped.'
      : 'Check for a lost row or a mistyped year.'
  log.warn(
    'year-gap',
    `The catch has no years between ${before} and ${after}. ${advice}`,
    placeOf(table, cells[at]),
  )
}

function warnOfBiomass(survey: Survey, log: ReadLog): void {
  const isNamed = /biomas|\b(t?ssb|tsb|tonnes|tons|kg|weight)\b/i.test(survey.name.replaceAll('_', ' '))
  if (!isNamed && !growsAlongCohorts(survey)) return
  const sign = isNamed ? 'Its name says so' : 'Its cohorts grow with age, where numbers can only fall'
  const message = `Survey ${quoted(survey.name)} looks like an index of biomass. ${sign}. A survey by age must be in numbers.`
  log.warn('survey-like-biomass', message, survey.source)
}

/** Young fish enter a survey gradually, so only the older half of the ages is judged. */
function growsAlongCohorts(survey: Survey): boolean {
  const cells = positiveByYear(survey).flat()
  const values = new Map(cells.map(({ year, age, value }) => [`${year} ${age}`, value ?? 0]))
  const ages = [...new Set(cells.map(({ age }) => age))]
  const middle = median(ages)
  const changes = cells.flatMap(({ year, age, value }) => {
    const next = values.get(`${year + 1} ${age + 1}`)
    return age >= middle && next !== undefined && age + 1 !== survey.plusAge ? [next / (value ?? 1)] : []
  })
  return survey.axis === 'age' && ages.length >= 5 && changes.length >= 15 && median(changes) > 1.05
}

function warnOfSwap({ catch: catches, surveys }: Stock, log: ReadLog): void {
  const roleInName = ({ source }: AgeTable): string | undefined =>
    hintInName(source.sheet ?? stemOf(source.file))?.role
  const own = summariseTable(catches)
  const yearCount = (own.lastYear ?? 0) - (own.firstYear ?? 0) + 1
  const isMisnamed = (survey: Survey): boolean =>
    survey.source.file !== catches.source.file &&
    (roleInName(survey) === 'catch' || roleInName(catches) === 'survey')
  // Catches usually start before the surveys and cover older fish, so a survey that does both may be the catch.
  const isFuller = (survey: Survey): boolean => {
    const { firstYear, lastAge, sum, positive } = summariseTable(survey)
    const isEarlier = (firstYear ?? Infinity) <= (own.firstYear ?? 0) - Math.max(3, yearCount / 5)
    const isLarger = sum / positive > own.sum / own.positive
    return (
      surveys.length === 1 &&
      survey.axis === 'age' &&
      isEarlier &&
      isLarger &&
      (lastAge ?? 0) >= (own.lastAge ?? 0)
    )
  }
  const suspect = surveys.find((survey) => !survey.biomass && (isMisnamed(survey) || isFuller(survey)))
  if (!suspect) return
  const sign = isMisnamed(suspect)
    ? 'Their names suggest it'
    : 'The survey starts long before the catch, and has larger numbers'
  const message = `The catch (${catches.source.file}) and survey ${quoted(suspect.name)} may be swapped. ${sign}.`
  log.warn('swapped-roles', message, catches.source)
}
