/** The model's options in words, for views, messages and the settings panel. */
import { distinct } from '../numbers'
import type { FixedValue, ModelOptions, Omission } from './options'
import { PARAMETERS, type ParameterKey } from './parameters'

export function quoted(name: string): string {
  return `"${name}"`
}

/** The first and last of each stretch of consecutive whole numbers. */
export function runsOf(values: number[]): [first: number, last: number][] {
  const sorted = distinct(values)
  const starts = sorted.filter((value, at) => sorted[at - 1] !== value - 1)
  const ends = sorted.filter((value, at) => sorted[at + 1] !== value + 1)
  return starts.map((start, run) => [start, ends[run]])
}

/** As in "1990–1993, 1997". */
export function describeRuns(values: number[]): string {
  return runsOf(values)
    .map(([first, last]) => (first === last ? first : `${first}${first < 0 ? ' to ' : '–'}${last}`))
    .join(', ')
}

export function describeOmission(omission: Omission): string {
  const ranges = (['year', 'age', 'cohort'] as const).flatMap((key) => {
    const values = [omission[key] ?? []].flat()
    return values.length === 0 ? [] : [`${key}${values.length > 1 ? 's' : ''} ${describeRuns(values)}`]
  })
  return [omission.survey === undefined ? 'all surveys' : quoted(omission.survey), ...ranges].join(', ')
}

/** As in " at age 3" or " of cohort 1990". */
function placeInWords({ parameter, at, withAge }: ParameterKey): string {
  if (at === undefined) return ''
  const { per } = PARAMETERS[parameter]
  if (per === 'cohort') return ` of cohort ${at}`
  if (per === 'year') return ` in ${at}${withAge === undefined ? '' : ` at age ${withAge}`}`
  return withAge === undefined ? ` at age ${at}` : ` at ages ${withAge} and ${at}`
}

function describeParameter(key: ParameterKey): string {
  const { symbol, per } = PARAMETERS[key.parameter]
  const forAll = per === 'survey' ? ' of all surveys' : ''
  return `${symbol}${key.name === undefined ? forAll : ` of ${quoted(key.name)}`}${placeInWords(key)}`
}

/** As in "the catchability (q) of "Autumn" at age 3". */
export function parameterInWords(key: ParameterKey, isShared: boolean): string {
  const { symbol, phrase = symbol } = PARAMETERS[key.parameter]
  return `${phrase}${key.name === undefined || isShared ? '' : ` of ${quoted(key.name)}`}${placeInWords(key)}`
}

export function describeFixed(fixed: FixedValue): string {
  return `${describeParameter(fixed)} = ${fixed.value}`
}

export function describeTies(tieQFrom: ModelOptions['tieQFrom'] = {}): string[] {
  if (typeof tieQFrom === 'number') return [`from age ${tieQFrom} in all surveys`]
  return Object.entries(tieQFrom).map(([name, age]) => `from age ${age} in ${quoted(name)}`)
}
