/** Joins the parts that each hold one fleet. */
import { listedBriefly } from '@shared/numbers'
import type { AgeTable } from '@shared/stock/stock'
import { repeatOver } from '../assembly/repeat'
import { samFleetOf } from '../folders/name-families'
import type { ReadLog } from '../read-log'
import { ROLE_NOUNS, type BiologyReading, type ReadPart } from '../source'
import { averageByCatch, sumFleets, type Fleet } from './sum'

/** Gives the first part in the role of the catch the sum of all of them. Returns the fleets, of one table too. */
export function sumCatches(parts: ReadPart[], log: ReadLog): Fleet[] {
  const own = parts.filter(({ part }) => part.role === 'catch')
  if (log.problemCount > 0) return []
  if (own.length < 2)
    return Array.from(own.at(0)?.contents.byFleet ?? [], ([name, table]) => ({ name, table }))
  const fleets = own.flatMap(({ part, contents }) =>
    contents.catch
      ? { name: part.id, table: contents.catch, isMissingZero: samFleetOf(part) !== undefined }
      : [],
  )
  if (fleets.length > 1) own[0].contents.catch = sumFleets(fleets, log)
  return fleets
}

/** The fleets' tables that a reading holds, each with its fleet's catch. Empty if it is for the whole stock. */
function fleetsIn(
  from: ReadPart,
  { values, byFleet }: BiologyReading,
  parts: ReadPart[],
): { values: AgeTable; catches: AgeTable }[] {
  if (byFleet) {
    const caught = parts.find(({ part, contents }) => part.role === 'catch' && contents.byFleet)?.contents
      .byFleet
    return [...byFleet].flatMap(([name, table]) => {
      const catches = caught?.get(name)
      return catches ? { values: table, catches } : []
    })
  }
  const catches = from.fleet?.catches
  if (!catches || values === undefined) return []
  const table =
    typeof values === 'number'
      ? { ...catches, cells: catches.cells.map((cell) => ({ ...cell, value: values })) }
      : repeatOver(values, catches)
  return [{ values: table, catches }]
}

/** The mean of the readings, weighted by catch, if each is of known fleets. */
export function averageFleets(
  readings: { from: ReadPart; reading: BiologyReading }[],
  parts: ReadPart[],
  catches: AgeTable,
  log: ReadLog,
): AgeTable | undefined {
  const each = readings.map(({ from, reading }) =>
    reading.problems.length > 0 ? [] : fleetsIn(from, reading, parts),
  )
  if (each.some(({ length }) => length === 0)) return undefined
  const [{ from, reading }] = readings
  const fleets = each.flat()
  const count =
    from.fleet?.count ?? parts.find(({ part }) => part.role === 'catch')?.contents.byFleet?.size ?? 0
  const ids = listedBriefly(readings.map((one) => one.from.part.id))
  const place = fleets[0].values.source
  if (count === 1) return fleets[0].values
  const message = `For ${ROLE_NOUNS[reading.role]}, the fleets' values in ${ids} are averaged, weighted by their catch in numbers.`
  if (fleets.length >= count) log.inform('fleets-averaged', message, place)
  else
    log.warn(
      'fleets-averaged',
      `${message} Only ${fleets.length} of the ${count} fleets have such a table: add the others.`,
      place,
    )
  return averageByCatch(fleets, catches.plusAge)
}
