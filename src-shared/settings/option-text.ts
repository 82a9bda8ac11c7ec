/** The model's options in words, for views, messages and the settings panel. */
import { distinct } from '../numbers'
import type { Fix, ModelOptions, Omission } from './options'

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

/** One fixed value. `name` is its survey or covariate, and `at` its age or cohort; without them it is for all. */
export interface FixedValue {
  parameter: keyof Fix
  name?: string
  at?: number
  value: number
}

export const SYMBOLS: Record<keyof Fix, string> = {
  tau: 'τ',
  M: 'M',
  rho: 'ρ',
  beta: 'β',
  sigma: 'σ',
  omega: 'ω',
  q: 'q',
  size: 'size',
}

export function listFixed({ q = [], size = [], ...rest }: Fix = {}): FixedValue[] {
  const simple = (['tau', 'M', 'rho', 'beta', 'sigma', 'omega'] as const).flatMap(
    (parameter): FixedValue[] => {
      const setting = rest[parameter] ?? {}
      if (typeof setting === 'number') return [{ parameter, value: setting }]
      return Object.entries(setting).map(([name, value]) => ({ parameter, name, value }))
    },
  )
  return [
    ...simple,
    ...q.map(({ survey, age, value }): FixedValue => ({ parameter: 'q', name: survey, at: age, value })),
    ...size.map(({ cohort, value }): FixedValue => ({ parameter: 'size', at: cohort, value })),
  ]
}

function describeParameter({ parameter, name, at }: Omit<FixedValue, 'value'>): string {
  if (parameter === 'size') return `size of cohort ${String(at)}`
  const forAll = parameter === 'sigma' || parameter === 'omega' ? ' of all surveys' : ''
  return `${SYMBOLS[parameter]}${name === undefined ? forAll : ` of ${quoted(name)}`}${at === undefined ? '' : ` at age ${at}`}`
}

export function describeFixed(fixed: FixedValue): string {
  return `${describeParameter(fixed)} = ${fixed.value}`
}

export function describeTies(tieQFrom: ModelOptions['tieQFrom'] = {}): string[] {
  if (typeof tieQFrom === 'number') return [`from age ${tieQFrom} in all surveys`]
  return Object.entries(tieQFrom).map(([name, age]) => `from age ${age} in ${quoted(name)}`)
}
