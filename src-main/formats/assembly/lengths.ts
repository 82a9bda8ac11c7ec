/** Tables whose "ages" are length classes, with no heading to say so. */
import { distinct } from '@shared/numbers'
import { mean, sum } from '@shared/statistics'
import type { AgeTable, Stock } from '@shared/stock/stock'
import { quoted, type ReadLog } from '../read-log'
import { areSpacedClasses, lengthProblem } from '../tables/length-classes'
import { addDoubt, AS_WRITTEN_FLAG } from './doubts'

/** Few stocks have ages that start this late, or that start a little late and are this many. */
const UNUSUAL_AGES = [
  { first: 8, count: 4 },
  { first: 4, count: 20 },
  { first: 0, count: 35 },
]
const MIN_COHORT_CORRELATION = 0.25

const MAX_CELLS_COMPARED = 5000

const labelsOf = ({ axis, cells }: AgeTable): number[] =>
  axis === 'age' ? distinct(cells.map(({ age }) => age)) : []

/**
 * A strong cohort is one age older the next year. A peak in lengths instead spreads over its neighbours in one
 * year, and then jumps several classes.
 */
function followsCohorts({ cells }: AgeTable): boolean {
  let logs = cells
    .slice(-MAX_CELLS_COMPARED)
    .flatMap(({ year, age, value }) =>
      value !== null && value > 0 ? [{ year, age, value: Math.log(value) }] : [],
    )
  for (const key of ['age', 'year'] as const) {
    logs = [...Map.groupBy(logs, (cell) => cell[key]).values()].flatMap((own) => {
      const level = mean(own.map(({ value }) => value))
      return own.map((cell) => ({ ...cell, value: cell.value - level }))
    })
  }
  const residuals = new Map(logs.map(({ year, age, value }) => [`${year} ${age}`, value]))
  const [withinYear, alongCohort] = [0, 1].map(
    (lag) =>
      sum(logs.map(({ year, age, value }) => value * (residuals.get(`${year + lag} ${age + 1}`) ?? 0))) /
      sum(logs.map(({ value }) => value ** 2)),
  )
  return alongCohort > Math.max(MIN_COHORT_CORRELATION, withinYear)
}

/** Refuses a catch, and leaves out a survey, whose classes are several units apart. No model could use either. */
export function rejectSpacedClasses({ catch: catches, surveys }: Stock, log: ReadLog): void {
  const sign = (table: AgeTable): string =>
    `its classes are ${labelsOf(table).slice(0, 3).join(', ')} and so on`
  if (areSpacedClasses(labelsOf(catches))) log.refuse(lengthProblem(catches.source, sign(catches)))
  for (const survey of surveys.filter((each) => areSpacedClasses(labelsOf(each)))) {
    const { code, cause, remedy = '' } = lengthProblem(survey.source, sign(survey))
    survey.leftOut ??= 'by length, and not by age'
    log.warn(code, `Survey ${quoted(survey.name)} is left out. ${cause} ${remedy}`, survey.source)
  }
}

export function nameLikelyLengths(stock: Stock, log: ReadLog): void {
  const name = (table: AgeTable, subject: string): void => {
    const labels = labelsOf(table)
    const isUnusual = UNUSUAL_AGES.some(({ first, count }) => labels[0] >= first && labels.length >= count)
    if (!isUnusual || followsCohorts(table)) return
    addDoubt(stock, log, {
      code: 'length-classes',
      message: `${subject} may be by length and not by age: its classes run from ${labels[0]} to ${labels[labels.length - 1]}, and no cohorts can be followed through them. If they are lengths, no fit means anything: turn them into ages with an age-length key. If they are ages, take the data as written.`,
      flag: AS_WRITTEN_FLAG,
      place: table.source,
    })
  }
  name(stock.catch, 'The catch')
  for (const survey of stock.surveys.filter(({ leftOut }) => leftOut === undefined))
    name(survey, `Survey ${quoted(survey.name)}`)
}
