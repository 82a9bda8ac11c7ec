import { sum } from '@shared/statistics'
import type { Cell, Survey } from '@shared/stock/stock'
import { quoted } from '../read-log'
import { placeIn, sequence, sourceOf, type Sheet } from '../sheet'
import type { ReadContext } from '../source'
import { BIOMASS_AGE } from '../tables/entries'
import { checkTiming } from '../timing'
import type { AsapIndex } from './layout'
import { amount } from './numbers'

/** Turns an ASAP3 index into a survey. It covers the years that have a total, and scales the values at age to it. */
export function toSurvey(
  sheet: Sheet,
  firstYear: number,
  index: AsapIndex,
  name: string,
  context: ReadContext,
): Survey {
  const { rows, firstAge, lastAge, weights } = index
  const ages = sequence(firstAge, lastAge)
  const hasTotal = ({ total }: AsapIndex['rows'][number]): boolean => amount(total) > 0
  const hasAges = rows.some((row) => ages.some((age) => amount(row.ages[age - 1]) > 0))
  // An index of one age needs no age columns: its total is that age's.
  const isTotalAlone = !(hasAges && index.areAgesUsed) && ages.length === 1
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
      return { ...cell, value, written: amount(rows[year].ages[ages[at] - 1]) }
    })
  })
  const leftOut = reasonToLeaveOut(index, hasAges, isTotalAlone)
  if (leftOut === undefined && index.isTotalBiomass) {
    const message = `The total of survey ${quoted(name)} is in biomass: it is turned into numbers with its weights at age.`
    context.log.inform('index-converted', message, sourceOf(sheet))
  }
  if (index.month.value === 0 && index.isUsed && !context.isTimedByUser(name)) {
    const message = `Survey ${quoted(name)} has month 0, and ASAP3's months start at 1: it is taken at the start of the year.`
    context.log.inform('month-zero', message, placeIn(sheet, index.month))
  }
  const month = index.month.value === 0 ? 1 : index.month.value
  // A month of -1 asks for the mean over the year.
  const timing = month === null ? null : month === -1 ? 0.5 : (month - 1) / 12
  if (timing !== null && leftOut === undefined && !context.isTimedByUser(name)) {
    checkTiming(name, timing, placeIn(sheet, index.month), context.log)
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
  if (leftOut === undefined) return survey
  const isTimed = (timing ?? 0) >= 0 && (timing ?? 0) <= 1
  if (!index.isUsed || !index.isTotalBiomass || years.length === 0 || !isTimed) return { ...survey, leftOut }

  const message = `Survey ${quoted(name)} is ${leftOut}, so its totals are read as an index of biomass. The state-space model takes that to measure SSB, unless you choose otherwise.`
  context.log.warn('index-of-biomass', message, sourceOf(sheet))
  const totals = years.map((year): Cell => {
    const { value, line, column } = rows[year].total
    return { year: firstYear + year, age: BIOMASS_AGE, value, line, column }
  })
  return { ...survey, cells: totals, biomass: true, unusedAges: cells }
}

function reasonToLeaveOut(index: AsapIndex, hasAges: boolean, isTotalAlone: boolean): string | undefined {
  if (!index.isUsed) return 'switched off in its file'
  if (!hasAges && !isTotalAlone) return 'a total with no ages'
  if (!index.areAgesUsed && !isTotalAlone) return 'used only as a total in its file'
  if (!isTotalAlone && index.areAgesBiomass) return 'in biomass at age'
  return index.isTotalBiomass && !index.weights ? 'in biomass, with no weights at age' : undefined
}
