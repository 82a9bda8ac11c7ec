/** A plan's settings and design as the text of a form, and back. */
import type { z } from '@shared/schema'
import { LABELS } from '@shared/settings/labels'
import { PLAN_GENERATORS, PLAN_LIMITS, planSettingsSchema } from '@shared/settings/plan'
import { grouped } from '@shared/numbers'
import { DESIGN_LABELS, type DesignKey } from '@shared/runs/plan/view/assumptions'
import { validate, readNumber, readNumbers } from '@shared/number-text'

export interface Field {
  key: string
  label: string
  help?: string
  expected: string
  schema: z.ZodType
  isList?: boolean
  whole: boolean
}

export type Texts = Record<string, string>

type Key = keyof typeof planSettingsSchema.shape
const field = (key: Key, help: string, expected: string, isList?: boolean): Field => ({
  key,
  label: LABELS[key],
  help,
  expected,
  isList,
  whole: key !== 'tau' && key !== 'cv',
  schema: planSettingsSchema.shape[key],
})
const { years, surveys, points, minReplicates, replicates } = PLAN_LIMITS

const TAU_FIELD = field(
  'tau',
  'The least yearly SD of natural mortality that would matter to your advice.',
  'a number from 0 to 2',
)
const HORIZON_FIELD = field(
  'horizon',
  'How long an added survey or a lower CV would run.',
  `a whole number from 1 to ${years}`,
)

/** A plan from a design has no horizon field, since its added surveys and lower CV apply in every year. */
export const mainFields = (stockId: number | null): Field[] =>
  stockId === null ? [TAU_FIELD] : [TAU_FIELD, HORIZON_FIELD]

export const ADVANCED_FIELDS = [
  field('years', 'The points of the curve.', `up to ${points} whole numbers from 1 to ${years}`, true),
  field('surveys', 'Beside today’s.', `up to ${points} whole numbers from 1 to ${surveys}`, true),
  field('cv', '0.5 halves σ and ω.', `up to ${points} numbers from 0.05 to below 1`, true),
  field(
    'replicates',
    'Four times as many halve the Monte Carlo error.',
    `a whole number from ${minReplicates} to ${grouped(replicates)}`,
  ),
  field('seed', 'The same seed gives the same plan.', 'a whole number, 0 or more'),
]

export function designFields(kind: keyof typeof PLAN_GENERATORS): Field[] {
  const shape: Record<string, z.ZodLiteral | z.ZodDefault<z.ZodNumber>> = PLAN_GENERATORS[kind].shape
  return Object.entries(shape).flatMap(([key, schema]) => {
    if (!('unwrap' in schema)) return []
    const { minValue, maxValue, format } = schema.unwrap()
    const from = schema.safeParse(minValue).success ? 'from' : 'from above'
    const expected = `a ${format ? 'whole ' : ''}number ${from} ${String(minValue)} to ${String(maxValue)}`
    return { key, schema, expected, whole: Boolean(format), label: DESIGN_LABELS[key as DesignKey] }
  })
}

export function toTexts(values: object): Texts {
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, [value].flat().join(', ')]))
}

export interface ParsedFields {
  values: Record<string, unknown>
  errors: Partial<Texts>
}

export function readFields(fields: Field[], texts: Texts): ParsedFields {
  const reading: ParsedFields = { values: {}, errors: {} }
  for (const { key, schema, expected, isList, whole } of fields) {
    const read = (isList ? readNumbers : readNumber)(texts[key], whole)
    const entry = validate<number | number[]>(read, (value) => schema.safeParse(value).success, expected)
    if ('error' in entry) reading.errors[key] = entry.error
    else reading.values[key] = entry.value
  }
  return reading
}
