/** A plan's settings and design as the text of a form, and back. */
import type { z } from '@shared/schema'
import { PLAN_GENERATORS, PLAN_LIMITS, planSettingsSchema } from '@shared/settings/plan'
import { grouped } from '@shared/numbers'
import { DESIGN_LABELS, type DesignKey } from '@shared/views/plan/assumptions'
import { parseNumber } from '../../components/fields/number-text'

export interface Field {
  key: string
  label: string
  help?: string
  expected: string
  schema: z.ZodType
  isList?: boolean
}

export type Texts = Record<string, string>

type Key = keyof typeof planSettingsSchema.shape
const field = (key: Key, label: string, help: string, expected: string, isList?: boolean): Field => ({
  key,
  label,
  help,
  expected,
  isList,
  schema: planSettingsSchema.shape[key],
})
const { years, surveys, points, leastReplicates, replicates } = PLAN_LIMITS

const TAU_FIELD = field(
  'tau',
  'Variation to detect (τ)',
  'The least yearly SD of natural mortality that would matter to your advice.',
  'a number from 0 to 2',
)
const HORIZON_FIELD = field(
  'horizon',
  'Years of extra effort',
  'How long an added survey or a lower CV would run.',
  `a whole number from 1 to ${years}`,
)

/** A design has no horizon: its added effort holds in every year. */
export const mainFields = (stockId: number | null): Field[] =>
  stockId === null ? [TAU_FIELD] : [TAU_FIELD, HORIZON_FIELD]

export const ADVANCED_FIELDS = [
  field(
    'years',
    'More years to try',
    'The points of the curve.',
    `up to ${points} whole numbers from 1 to ${years}`,
    true,
  ),
  field(
    'surveys',
    'Added surveys to try',
    'Beside today’s.',
    `up to ${points} whole numbers from 1 to ${surveys}`,
    true,
  ),
  field(
    'cv',
    'Multiples of the CV to try',
    '0.5 halves σ and ω.',
    `up to ${points} numbers from 0.05 to below 1, with decimal points`,
    true,
  ),
  field(
    'replicates',
    'Replicates',
    'Four times as many halve the Monte Carlo error.',
    `a whole number from ${leastReplicates} to ${grouped(replicates)}`,
  ),
  field('seed', 'Seed', 'The same seed gives the same plan.', 'a whole number, 0 or more'),
]

export function designFields(kind: keyof typeof PLAN_GENERATORS): Field[] {
  const shape: Record<string, z.ZodLiteral | z.ZodDefault<z.ZodNumber>> = PLAN_GENERATORS[kind].shape
  return Object.entries(shape).flatMap(([key, schema]) => {
    if (!('unwrap' in schema)) return []
    const { minValue, maxValue, format } = schema.unwrap()
    const from = schema.safeParse(minValue).success ? 'from' : 'from above'
    const expected = `a ${format ? 'whole ' : ''}number ${from} ${String(minValue)} to ${String(maxValue)}`
    return { key, schema, expected, label: DESIGN_LABELS[key as DesignKey] }
  })
}

export function toTexts(values: object): Texts {
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, [value].flat().join(', ')]))
}

export interface Reading {
  values: Record<string, unknown>
  errors: Partial<Texts>
}

export function readFields(fields: Field[], texts: Texts): Reading {
  const reading: Reading = { values: {}, errors: {} }
  for (const { key, schema, expected, isList } of fields) {
    const parts = texts[key].split(/[\s,;]+/).filter(Boolean)
    const read = schema.safeParse(isList ? parts.map(parseNumber) : parseNumber(texts[key]))
    if (read.success) reading.values[key] = read.data
    else reading.errors[key] = `Enter ${expected}.`
  }
  return reading
}
