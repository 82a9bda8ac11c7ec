/** Plus groups other than the catch's oldest age: a survey's own, and those that change with the years. */
import { extent, listedBriefly } from '@shared/numbers'
import { describeRuns } from '@shared/settings/option-text'
import { readSamConfiguration } from '@shared/settings/state-space/read-sam'
import { InputError } from '@shared/stock/messages'
import { earlyPlusAges, inEarlyPlusGroup } from '@shared/stock/plus-groups'
import { placeOf, type AgeTable, type Stock, type Survey, type TableRef } from '@shared/stock/stock'
import { quoted, type ReadLog } from '../read-log'
import { addDoubt, AS_WRITTEN_FLAG } from './doubts'
import { findLumpedCells } from './lumped-years'

/** As in "ages 1-4+" and "4plus", but not the quarters of "Q1+Q3", "Q4+" or "1+3". */
const PLUS_AGE =
  /(?<!\d|\b(?:q|quarters?|areas?|div|sd)[ .]?)(\d{1,3}) ?(?:\+(?! ?q?\d)(?:gp|grp|group)?|-?plus(?:[ -]?(?:gp|group))?|and (?:older|over|above))(?![a-z])/g
const PLUS_GROUP =
  /(?<!\b(?:no|not|without|excl\.?|excluding)(?: a| the)? )(?:plus[ -]?(?:group|grp|gp)|\+ ?(?:gp|grp|group))\b(?!: none)/

function oldestOf({ cells }: AgeTable): number {
  return extent(cells.filter(({ value }) => (value ?? 0) > 0).map(({ age }) => age))[1]
}

function saysPlusGroup(text: string, oldest: number): boolean {
  const words = text.slice(0, 300).toLowerCase().replaceAll('_', ' ')
  const ages = Array.from(words.matchAll(PLUS_AGE), ([, age]) => Number(age))
  return ages.length > 0 ? ages.includes(oldest) : PLUS_GROUP.test(words)
}

const mayGainPlusGroup = ({ axis, biomass, plusAge }: Survey): boolean =>
  axis === 'age' && !biomass && plusAge === null

function setPlusAge(survey: Survey, origin: string, log: ReadLog): void {
  survey.plusAge = oldestOf(survey)
  const message = `Age ${survey.plusAge} of survey ${quoted(survey.name)} is taken as a plus group, as ${origin} says.`
  log.inform('survey-plus-group', message, survey.source)
}

/** `titles` are whatever else the survey is called in its file. */
export function findPlusGroupInName(survey: Survey, titles: string[], log: ReadLog): void {
  if (!mayGainPlusGroup(survey)) return
  const oldest = oldestOf(survey)
  const found = [survey.name, ...titles].find((text) => saysPlusGroup(text, oldest))
  if (found !== undefined && Number.isFinite(oldest))
    setPlusAge(survey, found === survey.name ? 'its name' : quoted(found), log)
}

/** The surveys that every one of the stock's SAM configurations gives a plus group. */
function pooledByConfiguration(stock: Stock): Survey[] {
  try {
    const structures = (stock.configurations ?? []).map((each) => readSamConfiguration(each, stock, true))
    return stock.surveys.filter(
      ({ name }) => structures.length > 0 && structures.every(({ fleets }) => fleets?.[name].plusGroup),
    )
  } catch (error) {
    if (error instanceof InputError) return []
    throw error
  }
}

/** The state-space model reads its configuration for itself. This lets the cohort model know as much. */
export function findPlusGroupsInConfiguration(stock: Stock, log: ReadLog): void {
  const [, oldestCaught] = extent(stock.catch.cells.map(({ age }) => age))
  for (const survey of pooledByConfiguration(stock).filter(mayGainPlusGroup)) {
    const [, last] = extent(survey.cells.map(({ age }) => age))
    if (last < oldestCaught && last === oldestOf(survey)) setPlusAge(survey, 'the SAM configuration', log)
  }
}

/** A table of several surveys has empty cells above the plus group of one. Its last age is that group. */
export function endAtPlusGroup(survey: Survey): void {
  const { plusAge, cells } = survey
  if (plusAge !== null && oldestOf(survey) <= plusAge)
    survey.cells = cells.filter(({ age }) => age <= plusAge)
}

/** Marks the cells that only their values show to be plus groups. */
export function markLumpedYears({ catch: catches, surveys }: Stock): void {
  for (const table of [catches, ...surveys]) {
    if (table.cells.some(({ plus }) => plus)) continue
    for (const cell of findLumpedCells(table, table === catches ? 'catch' : 'survey')) cell.plus = true
  }
}

export function nameChangingPlusGroups(stock: Stock, log: ReadLog): void {
  const name = (table: AgeTable, ref: TableRef, subject: string): void => {
    const periods = [...Map.groupBy(earlyPlusAges(table), ([, age]) => age)].map(
      ([age, years]) => `${age}+ in ${describeRuns(years.map(([year]) => year))}`,
    )
    if (periods.length === 0) return
    const cells = table.cells.filter(inEarlyPlusGroup(table))
    addDoubt(stock, log, {
      code: 'plus-group-changes',
      message: `${subject} ends in a younger plus group in some years: ${listedBriefly(periods)}. Those values are of several ages, so they are not fitted as one. To use them all, add up the older ages to one plus group in every year. If they are single ages, take the data as written.`,
      flag: AS_WRITTEN_FLAG,
      place: placeOf(table, cells[0]),
      cells: cells.map((cell) => ({ ...ref, year: cell.year, age: cell.age, place: placeOf(table, cell) })),
    })
  }
  name(stock.catch, { table: 'catch' }, 'The catch')
  for (const survey of stock.surveys.filter(({ leftOut }) => leftOut === undefined))
    name(survey, { table: 'survey', survey: survey.name }, `Survey ${quoted(survey.name)}`)
}
