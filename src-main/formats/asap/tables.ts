import { sum } from '@shared/statistics'
import type { Cell, Survey } from '@shared/stock/stock'
import { counted, quoted, type Report } from '../report'
import { placeIn, sequence, sourceOf, type Sheet } from '../sheet'
import type { Reading } from '../source'
import { checkTiming } from '../timing'
import type { AsapData, AsapIndex, Removals } from './layout'
import type { Entry } from './numbers'

const amount = ({ value }: Entry): number => Math.max(value ?? 0, 0)

/** Catches and dead discards summed over fleets. A cell is missing only if no fleet has a catch in it. */
export function catchCells(sheet: Sheet, data: AsapData, report: Report): Cell[] {
  const { firstYear, ageCount, catches, discards } = data
  const removals = [...catches, ...discards].map((each) => ({
    ...each,
    scales: scalesOf(sheet, each, report),
  }))
  const hasDiscards = discards.some(({ rows }) => rows.some((row) => row.slice(0, -1).some(amount)))
  if (catches.length > 1 || hasDiscards) {
    const message = `The catch is the sum of ${counted(catches.length, 'fleet')}${hasDiscards ? ' and the dead discards' : ''}, without their missing values.`
    report.inform('fleets-summed', message, sourceOf(sheet))
  }
  return catches[0].rows.flatMap((row, year) =>
    sequence(0, ageCount - 1).map((age): Cell => {
      const written = sum(removals.map(({ rows }) => amount(rows[year][age])))
      const value = sum(removals.map(({ rows, scales }) => amount(rows[year][age]) * scales[year]))
      const isKnown = written > 0 || catches.some(({ rows }) => rows[year][age].value === 0)
      const { line, column } = row[age]
      return {
        year: firstYear + year,
        age: age + 1,
        value: isKnown ? value : null,
        line,
        column,
        ...(value === written ? {} : { written }),
      }
    }),
  )
}

/** ASAP uses only the shares of the ages, so some files give shares, which the total weight turns into numbers. */
function scalesOf(sheet: Sheet, { rows, weights }: Removals, report: Report): number[] {
  const sums = rows.map((row) => sum(row.slice(0, -1).map(amount)))
  const unaged = rows.filter((row, year) => sums[year] === 0 && amount(row[row.length - 1]) > 0)
  if (unaged.length > 0) {
    const message = `A fleet has a catch weight but no ages in ${counted(unaged.length, 'year')}, which adds nothing to the catch.`
    report.warn('catch-without-ages', message, placeIn(sheet, unaged[0][0]))
  }
  const aged = sums.filter((total) => total > 0)
  const areShares = [1, 100].some(
    (whole) => aged.length > 1 && aged.every((total) => Math.abs(total / whole - 1) < 0.02),
  )
  if (!areShares || !weights) return rows.map(() => 1)
  const message =
    "A fleet's ages are shares. They are turned into numbers with its catch weight and its weights at age."
  report.warn('catch-from-shares', message, placeIn(sheet, rows[0][0]))
  return rows.map((row, year) => {
    const weight = sum(weights[year].map((entry, age) => amount(entry) * amount(row[age])))
    return weight > 0 ? amount(row[row.length - 1]) / weight : 0
  })
}

/** An index over the years in which it has a total, with its ages scaled to that total. */
export function toSurvey(
  sheet: Sheet,
  firstYear: number,
  index: AsapIndex,
  name: string,
  reading: Reading,
): Survey {
  const { rows, firstAge, lastAge, weights } = index
  const ages = sequence(firstAge, lastAge)
  const hasTotal = ({ total }: AsapIndex['rows'][number]): boolean => amount(total) > 0
  const hasAges = rows.some((row) => ages.some((age) => amount(row.ages[age - 1]) > 0))
  // An index of one age needs no age columns: its total is that age's.
  const isTotalAlone = !hasAges && ages.length === 1
  const years = rows.some(hasTotal) ? sequence(rows.findIndex(hasTotal), rows.findLastIndex(hasTotal)) : []
  const cells = years.flatMap((year) => {
    const { total } = rows[year]
    const entries = ages.map((age) => (isTotalAlone ? total : rows[year].ages[age - 1]))
    const isWeighed = index.isTotalBiomass && (!index.areAgesBiomass || isTotalAlone)
    const weightAt = (at: number): number =>
      isWeighed ? (weights ? amount(weights[year][ages[at] - 1]) : 0) : 1
    const scale = amount(total) / sum(entries.map((entry, at) => amount(entry) * weightAt(at)))
    return entries.map((entry, at): Cell => {
      const cell = { year: firstYear + year, age: ages[at], line: entry.line, column: entry.column }
      const value = scale > 0 && Number.isFinite(scale) ? amount(entry) * scale : null
      if (amount(entry) === 0) return { ...cell, value: value === null ? null : entry.value }
      return { ...cell, value, written: isTotalAlone ? 0 : amount(entry) }
    })
  })
  const leftOut = reasonToLeaveOut(index, hasAges, isTotalAlone)
  if (leftOut === undefined && index.isTotalBiomass) {
    const message = `The total of survey ${quoted(name)} is in biomass: it is turned into numbers with its weights at age.`
    reading.report.inform('index-converted', message, sourceOf(sheet))
  }
  const month = index.month.value
  // A month of -1 asks for the mean over the year.
  const timing = month === null ? null : month === -1 ? 0.5 : (month - 1) / 12
  if (timing !== null && leftOut === undefined && !reading.isTimedByUser(name)) {
    checkTiming(name, timing, placeIn(sheet, index.month), reading.report)
  }
  const survey: Survey = {
    name,
    source: sourceOf(sheet),
    axis: 'age',
    cells,
    plusAge: null,
    timing,
    biomass: false,
  }
  return leftOut === undefined ? survey : { ...survey, leftOut }
}

function reasonToLeaveOut(index: AsapIndex, hasAges: boolean, isTotalAlone: boolean): string | undefined {
  if (!index.isUsed) return 'switched off in its file'
  if (!hasAges && !isTotalAlone) return 'a total with no ages'
  if (hasAges && index.areAgesBiomass) return 'in biomass at age'
  return index.isTotalBiomass && !index.weights ? 'in biomass, with no weights at age' : undefined
}
