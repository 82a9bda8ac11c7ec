/** SAM writes the catch of each fleet to a numbered file, from "cn_00001.dat" on. */
import { extensionOf, samFleetOf, standardness, tagOf } from '../folders/name-families'
import type { ReadLog } from '../read-log'
import { keepHighest, type RoleAssignment } from '../roles/assignment'
import { catchOf, yearsOf } from '../roles/compare'
import { isTotalOf } from './totals'

const numberOf = ({ source }: RoleAssignment): number | undefined => samFleetOf(source.part)

/** One file for each number. "cn_00002.txt" and "new_cn_00002.dat" are copies of "cn_00002.dat". */
export function seriesIn(parts: RoleAssignment[]): RoleAssignment[] {
  const numbered = parts.filter((part) => numberOf(part) !== undefined)
  return [...Map.groupBy(numbered, numberOf).values()].flatMap((same) =>
    keepHighest(same, [
      ({ source }) => -tagOf(source.part).length,
      ({ source }) => Number(extensionOf(source.part.file) === '.dat'),
    ]),
  )
}

/** False if two files have an equal claim to one number. */
export const isOneSeries = (series: RoleAssignment[]): boolean =>
  new Set(series.map(numberOf)).size === series.length

/** Whether it is named as the total, and is for the years before the catch was split. */
export function precedesSeries(part: RoleAssignment, series: RoleAssignment[]): boolean {
  const named = part.source.part
  if (standardness(named, 'catch') === 0 && !/^(sum|all|tot(al)?)\d*$/.test(tagOf(named))) return false
  const split = new Set(series.flatMap((fleet) => yearsOf(catchOf(fleet))))
  const own = yearsOf(catchOf(part))
  return own.length > 0 && split.size > 0 && !own.some((year) => split.has(year))
}

/** A total may cover fewer years than its fleets. */
export function isTotalInItsYears(part: RoleAssignment, series: RoleAssignment[]): boolean {
  const table = catchOf(part)
  const years = new Set(yearsOf(table))
  const fleets = series
    .flatMap((fleet) => catchOf(fleet) ?? [])
    .map((fleet) => ({ ...fleet, cells: fleet.cells.filter(({ year }) => years.has(year)) }))
  return table !== undefined && isTotalOf(table, fleets)
}

export function warnOfGapInSeries(summed: RoleAssignment[], log: ReadLog): void {
  const numbers = summed.flatMap((part) => (part.isChosen ? [] : (numberOf(part) ?? [])))
  const absent = numbers.findIndex((_, at) => !numbers.includes(at + 1))
  if (absent < 0) return
  const message = `SAM's series of fleets lacks number ${absent + 1}, so the catch may be too low. Add that file.`
  log.warn('catch-left-out', message, summed[0].source.place)
}
