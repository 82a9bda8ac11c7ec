/**
 * ASAP3 uses only each year's proportions at age and its total weight, so a fleet's catch at age may be in any
 * unit. This turns it into numbers.
 */
import { extent, significant } from '@shared/numbers'
import { mean, median, sum } from '@shared/statistics'
import type { Cell } from '@shared/stock/stock'
import { counted, ReadLog } from '../read-log'
import { placeIn, sequence, sourceOf, type Sheet } from '../sheet'
import type { AsapData, Removals } from './layout'
import { amount, type AsapNumber } from './numbers'

/**
 * Each year has a ratio of its stated total weight to Σ numbers × weight. If the largest is within this factor of
 * the smallest, the differences are only rounding.
 */
const MAX_STEADY_SPREAD = 1.05
/** Ratios that differ by more than this factor mean a change of units, and not just other weights at age. */
const MAX_USUAL_SPREAD = 3

/** Catches and dead discards summed over fleets. A cell is missing only if no fleet has a catch in it. */
export function catchCells(sheet: Sheet, data: AsapData, log: ReadLog): Cell[] {
  const { firstYear, ageCount, catches, discards } = data
  const removals = [...catches, ...discards]
  for (const fleet of removals) warnOfUnaged(sheet, fleet, log)
  const scales = scalesOf(sheet, removals, log)
  const hasDiscards = discards.some(({ rows }) => rows.some((row) => row.slice(0, -1).some(amount)))
  if (catches.length > 1 || hasDiscards) {
    const message = `The catch is the sum of ${counted(catches.length, 'fleet')}${hasDiscards ? ' and the dead discards' : ''}, without their missing values.`
    log.inform('fleets-summed', message, sourceOf(sheet))
  }
  return catches[0].rows.flatMap((row, year) =>
    sequence(0, ageCount - 1).map((age): Cell => {
      const written = sum(removals.map(({ rows }) => amount(rows[year][age])))
      const value = sum(removals.map(({ rows }, at) => amount(rows[year][age]) * (scales?.[at][year] ?? 1)))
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

/** The fleets' weights at age, averaged by their numbers caught and discarded. Where none is caught, equally. */
export function meanCatchWeights(sheet: Sheet, { catches, discards }: AsapData): AsapNumber[][] {
  const removals = [...catches, ...discards]
  const scales = scalesOf(sheet, removals, new ReadLog())
  return (catches[0].weights ?? []).map((row, year) =>
    row.map((first, age) => {
      const fleets = removals.flatMap(({ rows, weights }, at) => {
        const weight = weights ? amount(weights[year][age]) : 0
        const number = amount(rows[year][age]) * (scales?.[at][year] ?? 1)
        return weight > 0 && (number > 0 || at < catches.length) ? [{ weight, number }] : []
      })
      const weights = fleets.map(({ weight }) => weight)
      if (new Set(weights).size <= 1) return { ...first, value: weights.at(0) ?? first.value }
      const total = sum(fleets.map(({ number }) => number))
      const weighed = sum(fleets.map(({ weight, number }) => weight * number))
      return { ...first, value: total > 0 ? weighed / total : mean(weights) }
    }),
  )
}

function warnOfUnaged(sheet: Sheet, { rows }: Removals, log: ReadLog): void {
  const unaged = rows.filter((row) => !row.slice(0, -1).some(amount) && amount(row[row.length - 1]) > 0)
  if (unaged.length === 0) return
  const message = `A fleet has a catch weight but no ages in ${counted(unaged.length, 'year')}, which adds nothing to the catch.`
  log.warn('catch-without-ages', message, placeIn(sheet, unaged[0][0]))
}

/** For each year, its stated total weight divided by Σ numbers × weight at age. Null where either is missing. */
function ratiosOf({ rows, weights }: Removals): (number | null)[] {
  return rows.map((row, year) => {
    const summed = sum((weights?.[year] ?? []).map((weight, age) => amount(weight) * amount(row[age])))
    const total = row[row.length - 1].value ?? -1
    return summed > 0 && total >= 0 ? total / summed : null
  })
}

/** Whether every year's values at age add up to 1, or to 100. */
function areShares({ rows }: Removals): boolean {
  const sums = rows.map((row) => sum(row.slice(0, -1).map(amount))).filter((total) => total > 0)
  return (
    sums.length > 1 && [1, 100].some((whole) => sums.every((total) => Math.abs(total / whole - 1) < 0.02))
  )
}

/** The factors that turn values at age into numbers, by fleet and year. Null if no scaling is needed. */
function scalesOf(sheet: Sheet, removals: Removals[], log: ReadLog): number[][] | null {
  const ratios = removals.map(ratiosOf)
  const known = ratios.flat().filter((ratio) => ratio !== null)
  const [least, greatest] = extent(known)
  // Proportions are tested for apart, since a steady catch would give them a steady ratio too.
  const inShares = removals.filter((fleet, at) => areShares(fleet) && ratios[at].some(Boolean))
  if (known.length === 0 || (inShares.length === 0 && greatest <= MAX_STEADY_SPREAD * least)) return null
  for (const { rows } of inShares)
    log.warn('catch-from-shares', "A fleet's ages are shares, and not numbers.", placeIn(sheet, rows[0][0]))
  log.notices.push({
    code: 'catch-rescaled',
    severity: greatest > MAX_USUAL_SPREAD * least ? 'warning' : 'info',
    message: `The total catch weights are from ${significant(least, 2)} to ${significant(greatest, 2)} times the sum of numbers × weight at age, across years and fleets. As in ASAP3, the ages are taken as proportions, and the numbers are rebuilt from the totals. Check that the totals are right, and all in one unit.`,
    place: placeIn(sheet, removals[0].rows[0][0]),
  })
  // A year that has no ratio of its own is taken to be in its fleet's usual unit.
  return ratios.map((ofFleet) => {
    const own = ofFleet.filter((ratio) => ratio !== null)
    const usual = median(own.length > 0 ? own : known)
    return ofFleet.map((ratio) => ratio ?? usual)
  })
}
