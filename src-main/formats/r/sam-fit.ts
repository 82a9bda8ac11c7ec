/** SAM's configuration list, and a whole fit: its data, its configuration and what SAM made of them. */
import { listed } from '@shared/numbers'
import { PARAMETERS } from '@shared/settings/parameters'
import type { Notice } from '@shared/stock/messages'
import type { SavedFit } from '@shared/stock/stock'
import { sequence, type Sheet } from '../sheet'
import type { RStock } from './found'
import type { SheetMaker } from './grids'
import { isSamData, samData, unsupportedNotice } from './sam-data'
import { samMap, type SamMap } from './sam-map'
import {
  dimensionsOf,
  isVector,
  itemsOf,
  membersOf,
  namesOf,
  numbersOf,
  scalarsOf,
  type RValue,
  type Scalar,
} from './values'

export function isSamConfiguration(value: RValue | undefined): boolean {
  const keys = membersOf(value)
  return ['minAge', 'keyLogFsta', 'keyVarObs'].every((key) => keys.has(key))
}

export function isSamFit(value: RValue): boolean {
  const fit = membersOf(value)
  return isSamData(fit.get('data')) && isSamConfiguration(fit.get('conf'))
}

function rowsOf(value: RValue): Scalar[][] {
  const parts = isVector(value) ? [value] : itemsOf(value)
  const words = parts
    .flatMap(scalarsOf)
    .map((word) => (typeof word === 'string' ? word.replace(/[^\w.+-]/g, '_') : word))
  const dimensions = dimensionsOf(value)
  if (dimensions.length !== 2) return words.length > 0 ? [words] : []
  const [rows, columns] = dimensions
  return sequence(0, rows - 1).map((row) =>
    sequence(0, columns - 1).map((column) => words[column * rows + row]),
  )
}

/** Gives tied groups one number, and numbers them from 0 without gaps, as SAM needs. */
function joined(rows: Scalar[][], ties?: number[]): Scalar[][] {
  if (!ties) return rows
  const kept = [...new Set(ties)]
  return rows.map((row) =>
    row.map((group) => (typeof group === 'number' && group in ties ? kept.indexOf(ties[group]) : group)),
  )
}

/** Lays the list out line by line as SAM's saveConf would, so that one reader serves both. */
export function samConfiguration(
  list: RValue | undefined,
  path: string,
  maker: SheetMaker,
  ties?: SamMap['ties'],
): Sheet {
  const keys = [...membersOf(list)]
  return maker.add(
    path,
    keys.flatMap(([key, value]) => [
      [`$${key.replace(/\W/g, '_')}`],
      ...joined(rowsOf(value), ties?.get(key)),
    ]),
  )
}

function savedFit(fit: Map<string, RValue>, file: string): SavedFit | undefined {
  const years = numbersOf(membersOf(fit.get('data')).get('years'))
  const reported = membersOf(fit.get('sdrep')).get('value')
  const [names, logs] = [namesOf(reported), numbersOf(reported)]
  const series = (name: string): SavedFit['ssb'] => {
    const own = logs.filter((_, at) => names[at] === name)
    if (own.length !== years.length) return []
    return years.flatMap((year, at) => {
      const value = Math.exp(own[at] ?? NaN)
      return year !== null && Number.isSafeInteger(year) && Number.isFinite(value) && value > 0
        ? [{ year, value }]
        : []
    })
  }
  const objective = numbersOf(membersOf(fit.get('opt')).get('objective')).at(0) ?? NaN
  const [first = NaN, last = NaN] = numbersOf(membersOf(fit.get('conf')).get('fbarRange')).map(
    (age) => age ?? NaN,
  )
  const [ssb, meanF] = [series('logssb'), series('logfbar')]
  if (!Number.isFinite(objective) || ssb.length === 0 || ![first, last].every(Number.isSafeInteger))
    return undefined
  return { file, logLik: -objective, ssb, meanF, meanFAges: [first, last] }
}

function noticesOf({ ties, held }: SamMap): Omit<Notice, 'place'>[] {
  const tied = `SAM tied parameters with map, so they share a number in ${listed([...ties.keys()])}.`
  const symbols = new Set(held.map(({ parameter }) => PARAMETERS[parameter].symbol))
  const fixed = `SAM held values of ${listed([...symbols])} fixed with map. The fit that repeats SAM’s fixes them too; any other estimates them, unless you fix them.`
  return [
    ...(ties.size > 0 ? [{ code: 'map-tied', severity: 'info', message: tied } as const] : []),
    ...(held.length > 0 ? [{ code: 'map-fixed', severity: 'warning', message: fixed } as const] : []),
  ]
}

export function samFit(value: RValue, path: string, maker: SheetMaker): RStock {
  const fit = membersOf(value)
  const [hasPlusGroup] = numbersOf(membersOf(fit.get('conf')).get('maxAgePlusGroup'))
  const data = samData(fit.get('data') ?? value, `${path}$data`, maker)
  const map = samMap(fit)
  const place = maker.placeOf(`${path}$pl`)
  const unmet = map.unsupported.map((one) => ({ ...one, place }))
  return {
    ...data,
    ...(unmet.length > 0 && { unsupported: [...(data.unsupported ?? []), ...unmet] }),
    notices: [
      ...data.notices,
      ...unmet.map(unsupportedNotice),
      ...noticesOf(map).map((one) => ({ ...one, place })),
    ],
    held: map.held,
    configuration: samConfiguration(fit.get('conf'), `${path}$conf`, maker, map.ties),
    plusGroup: hasPlusGroup === 0 ? 'none' : 'oldest',
    savedFit: savedFit(fit, maker.file),
  }
}
