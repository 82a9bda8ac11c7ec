/** The list that SAM's setup.sam.data makes: every observation in one long table, and matrices by year and age. */
import { extent } from '@shared/numbers'
import { BIOLOGY_ROLES, type BiologyRole } from '@shared/stock/biology'
import { LIMITS } from '@shared/stock/limits'
import type { Notice } from '@shared/stock/messages'
import type { Unsupported } from '@shared/stock/stock'
import { quoted, quotedList } from '../read-log'
import { sequence } from '../sheet'
import { BIOMASS_AGE } from '../tables/entries'
import type { RStock, RSurvey } from './found'
import {
  areEqual,
  checkSize,
  meanByCatch,
  tableFault,
  type Grid,
  type RTable,
  type SheetMaker,
} from './grids'
import {
  attribute,
  dimensionsOf,
  itemsOf,
  labelsOf,
  membersOf,
  numbersOf,
  stringsOf,
  type RValue,
} from './values'

export const FLEET = { catch: 0, survey: 2, biomass: 3, tags: 5, sumOfCatches: 7 }
/** SAM keeps logarithms, whose last digits are lost. This many give back the numbers that went in. */
const DIGITS = 14

const BIOLOGY_KEYS: Record<BiologyRole, string> = {
  'stock-weights': 'stockMeanWeight',
  'catch-weights': 'catchMeanWeight',
  maturity: 'propMat',
  'f-before-spawning': 'propF',
  'm-before-spawning': 'propM',
}

interface Observation {
  year: number
  age: number
  value: number | null
  hasWeight: boolean
}

interface Fleet {
  name: string
  type: number | null
  timing: number | null
  observations: Observation[]
}

/** Early versions call it `obs`. */
const labelsIn = (data: Map<string, RValue>): RValue | undefined => data.get('aux') ?? data.get('obs')

export function isSamData(value: RValue | undefined): boolean {
  const data = membersOf(value)
  return data.has('fleetTypes') && data.has('logobs') && dimensionsOf(labelsIn(data)).length === 2
}

function fleetsOf(list: RValue): Fleet[] {
  const data = membersOf(list)
  const types = numbersOf(data.get('fleetTypes'))
  const [count, width] = dimensionsOf(labelsIn(data))
  const [labels, logs, weights, times] = [
    labelsIn(data),
    ...['logobs', 'weight', 'sampleTimes'].map((key) => data.get(key)),
  ].map(numbersOf)
  const unsound = (): Error =>
    tableFault(
      'The observations do not fit their years, fleets and ages.',
      'Make the list again with setup.sam.data.',
    )
  if (width < 3 || logs.length !== count) throw unsound()
  if (types.length > LIMITS.surveys)
    throw tableFault(
      `There are ${types.length} fleets; the limit is ${LIMITS.surveys}.`,
      'Keep only those to be fitted.',
    )
  const names = stringsOf(attribute(list, 'fleetNames'))
  const fleets = types.map((type, at): Fleet => ({
    name: names[at] || `Fleet ${at + 1}`,
    type,
    timing: times.at(at) ?? null,
    observations: [],
  }))
  logs.forEach((log, row) => {
    const [year, fleet, age] = [0, 1, 2].map((column) => labels[column * count + row] ?? NaN)
    if (![year, fleet, age].every(Number.isSafeInteger) || fleet < 1 || fleet > fleets.length) throw unsound()
    const value = log === null ? null : Number(Math.exp(log).toPrecision(DIGITS))
    const hasWeight = value !== null && (weights.at(row) ?? null) !== null
    fleets[fleet - 1].observations.push({ year, age, value, hasWeight })
  })
  return fleets
}

/** Sums the observations of each year and age, over the years and ages of `frame`. */
function gridOf(observations: Observation[], maker: SheetMaker, frame = observations): Grid {
  if (frame.length === 0)
    throw tableFault('There are no observations of it.', 'Make the list again with setup.sam.data.')
  const [years, ages] = (['year', 'age'] as const).map((key) => extent(frame.map((one) => one[key])))
  const width = ages[1] - ages[0] + 1
  checkSize(years[1] - years[0] + 1, width)
  const values: (number | null)[] = []
  for (const { year, age, value } of observations) {
    const at = (year - years[0]) * width + age - ages[0]
    if (value !== null) values[at] = (values[at] ?? 0) + value
  }
  const labels = ([first, last]: number[]): string[] => sequence(first, last).map(String)
  return maker.grid(labels(years), labels(ages), values, (y, a) => y * width + a)
}

/** Where a fleet gives the sum of others, it stands in for them. */
function catchObservations(fleets: Fleet[], sumKey: RValue | undefined): Observation[] {
  const key = numbersOf(sumKey)
  const cellOf = ({ year, age }: Observation): string => `${year} ${age}`
  const sums = fleets.flatMap(({ type, observations }, row) =>
    type === FLEET.sumOfCatches
      ? [
          {
            row,
            observations,
            cells: new Set(observations.filter(({ value }) => value !== null).map(cellOf)),
          },
        ]
      : [],
  )
  const own = fleets.flatMap(({ type, observations }, column) => {
    if (type !== FLEET.catch) return []
    const covering = sums.filter(({ row }) => key.at(column * fleets.length + row) !== 0)
    return observations.filter((one) => !covering.some(({ cells }) => cells.has(cellOf(one))))
  })
  return [...own, ...sums.flatMap(({ observations }) => observations)]
}

/** A matrix by year and age, or an array with one for each catch fleet. */
function matricesOf(array: RValue | undefined, maker: SheetMaker): Grid[] {
  const [years = 0, ages = 0, fleets = 1] = dimensionsOf(array)
  const [values, yearLabels, ageLabels] = [numbersOf(array), labelsOf(array, 0), labelsOf(array, 1)]
  return sequence(0, Math.min(fleets, LIMITS.surveys) - 1).map((fleet) =>
    maker.grid(yearLabels, ageLabels, values, (y, a) => (fleet * ages + a) * years + y),
  )
}

function surveyOf(fleet: Fleet, path: string, maker: SheetMaker): RSurvey {
  const { name, type, timing, observations } = fleet
  if (type === FLEET.tags) return { name, timing: null, leftOut: 'a set of tag recaptures' }
  if (type === FLEET.sumOfCatches) return { name, timing: null, leftOut: 'a part of the catch' }
  if (type !== FLEET.survey && type !== FLEET.biomass)
    return { name, timing: null, leftOut: `a fleet of SAM’s type ${type ?? 'NA'}` }
  if (observations.length === 0) return { name, timing, leftOut: 'without values' }
  const isBiomass = type === FLEET.biomass
  const labelled = isBiomass ? observations.map((one) => ({ ...one, age: BIOMASS_AGE })) : observations
  return {
    name,
    timing,
    isBiomass,
    table: maker.table(`${path}$logobs (${name})`, () => gridOf(labelled, maker)),
  }
}

function unsupportedIn(list: RValue, fleets: Fleet[]): Unsupported[] {
  const weighted = fleets.filter(({ observations }) => observations.some(({ hasWeight }) => hasWeight))
  const known: (number | null)[] = [FLEET.catch, FLEET.survey, FLEET.biomass]
  const others = fleets
    .filter(({ type }) => !known.includes(type))
    .map(({ name, type }) =>
      type === FLEET.tags
        ? `the tag recaptures ${quoted(name)}`
        : `the fleet ${quoted(name)}, of SAM’s type ${type ?? 'NA'}`,
    )
  return [
    ...(weighted.length > 0
      ? [
          {
            key: 'weight',
            what: `weights on the observations of ${quotedList(weighted.map(({ name }) => name))}`,
          },
        ]
      : []),
    ...(itemsOf(membersOf(list).get('corList')).length > 0
      ? [{ key: 'corList', what: 'known correlations between observations' }]
      : []),
    ...others.map((what) => ({ key: 'fleetTypes', what })),
  ]
}

export function unsupportedNotice({ key, what, place }: Unsupported): Notice {
  const message = `$${key} holds ${what}, which Taufit cannot use. A fit without that will differ from SAM’s.`
  return { code: 'unsupported-data', severity: 'warning', message, place }
}

export function samData(list: RValue, path: string, maker: SheetMaker): RStock {
  const data = membersOf(list)
  const fleets = maker.attempt(path, () => fleetsOf(list))
  if (!Array.isArray(fleets)) return { catch: fleets, biology: {}, surveys: [], notices: [] }
  const fishing = fleets.filter(({ type }) => type === FLEET.catch)
  const frame = fishing.flatMap(({ observations }) => observations)
  const known = (key: string): RTable | undefined =>
    data.has(key)
      ? maker.table(`${path}$${key}`, () => {
          const grids = matricesOf(data.get(key), maker)
          if (areEqual(grids)) return grids[0]
          if (key !== BIOLOGY_KEYS['catch-weights'] || grids.length !== fishing.length)
            throw tableFault(
              'The table differs among the catch fleets.',
              'Give one for all fleets, in a file of its own.',
            )
          const catches = fishing.map(({ observations }) => gridOf(observations, maker, frame))
          return meanByCatch(grids, catches)
        })
      : undefined
  const place = maker.placeOf(path)
  const unsupported = unsupportedIn(list, fleets).map((one) => ({ ...one, place }))
  return {
    catch: maker.table(`${path}$logobs (catch)`, (notices) => {
      if (fishing.length > 1) {
        const message = `The catch is the sum of the fleets ${quotedList(fishing.map(({ name }) => name))}.`
        notices.push({ code: 'catch-summed', severity: 'info', message })
      }
      return gridOf(catchObservations(fleets, data.get('sumKey')), maker)
    }),
    surveys: fleets.filter(({ type }) => type !== FLEET.catch).map((fleet) => surveyOf(fleet, path, maker)),
    mortality: known('natMor'),
    biology: Object.fromEntries(BIOLOGY_ROLES.map((role) => [role, known(BIOLOGY_KEYS[role])])),
    ...(unsupported.length > 0 && { unsupported }),
    notices: unsupported.map(unsupportedNotice),
  }
}
