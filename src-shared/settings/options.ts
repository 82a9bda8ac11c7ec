/** The model's optional settings: fixed parameters, tied catchability and indices left out. */
import { byName, z } from '../schema'
import {
  PARAMETER_NAMES,
  PARAMETERS,
  parametersOf,
  type FamilyName,
  type ParameterKey,
  type ParameterName,
  type PerOf,
} from './parameters'

const forSurveys = <Value>(
  value: z.ZodType<Value, Value>,
): z.ZodUnion<[typeof value, ReturnType<typeof byName<Value>>]> => z.union([value, byName(value)])
const oneOrMore = z.union([z.int(), z.array(z.int()).min(1)])

export function fixedValueSchema(parameter: ParameterName): z.ZodNumber {
  const { min, above, max } = PARAMETERS[parameter].fixable ?? {}
  let schema = z.number()
  if (min !== undefined) schema = schema.min(min)
  if (above !== undefined) schema = schema.gt(above)
  return max === undefined ? schema : schema.max(max)
}

/** How values are given, by what the parameter has one value for. */
export interface ValuesPer {
  model: number
  covariate: Record<string, number>
  /** One number is for every survey. */
  survey: number | Record<string, number>
  /** Without an age, it is for every age of the survey. */
  age: { survey: string; age?: number; value: number }[]
  stockAge: number | { age: number; value: number }[]
  year: number | { year: number; value: number }[]
  cohort: { cohort: number; value: number }[]
}

const SCHEMAS_PER: { [Per in keyof ValuesPer]: (value: z.ZodNumber) => z.ZodType<ValuesPer[Per]> } = {
  model: (value) => value,
  covariate: (value) => byName(value),
  survey: (value) => forSurveys(value),
  age: (value) => z.array(z.strictObject({ survey: z.string(), age: z.int().optional(), value })),
  stockAge: (value) => z.union([value, z.array(z.strictObject({ age: z.int(), value }))]),
  year: (value) => z.union([value, z.array(z.strictObject({ year: z.int(), value }))]),
  cohort: (value) => z.array(z.strictObject({ cohort: z.int(), value })),
}

export type Fix = { [Name in ParameterName]?: ValuesPer[PerOf<Name>] }

function fixSchemaOf(family: FamilyName): z.ZodType<Fix, Fix> {
  const fixable = parametersOf(family).filter((name) => PARAMETERS[name].fixable)
  const fields = fixable.map((name) => [name, SCHEMAS_PER[PARAMETERS[name].per](fixedValueSchema(name))])
  return z.strictObject(Object.fromEntries(fields)).partial()
}

/** One fixed value. Without a `name` or an `at`, it is for every survey or age. */
export interface FixedValue extends ParameterKey {
  value: number
}

export function listFixed(fix: Fix = {}): FixedValue[] {
  return PARAMETER_NAMES.flatMap((parameter): FixedValue[] => {
    const given: ValuesPer[keyof ValuesPer] = fix[parameter] ?? {}
    if (typeof given === 'number') return [{ parameter, value: given }]
    if (!Array.isArray(given))
      return Object.entries(given).map(([name, value]) => ({ parameter, name, value }))
    const list: { value: number; survey?: string; age?: number; year?: number; cohort?: number }[] = given
    return list.map(({ value, survey, age, year, cohort }) => ({
      parameter,
      ...(survey !== undefined && { name: survey }),
      at: age ?? year ?? cohort,
      value,
    }))
  })
}

/** The inverse of `listFixed`. */
export function toFix(list: FixedValue[]): Fix {
  const gather = (per: keyof ValuesPer, all: FixedValue[]): unknown => {
    if (per === 'cohort') return all.map(({ at, value }) => ({ cohort: at, value }))
    if ((per === 'stockAge' || per === 'year') && all[0].at !== undefined)
      return all.map(({ at, value }) => ({ [per === 'year' ? 'year' : 'age']: at, value }))
    if (per === 'age')
      return all.map(({ name, at, value }) => ({ survey: name, ...(at !== undefined && { age: at }), value }))
    if (all[0].name === undefined) return all[0].value
    return Object.fromEntries(all.map(({ name = '', value }) => [name, value]))
  }
  const groups = [...Map.groupBy(list, ({ parameter }) => parameter)]
  return Object.fromEntries(
    groups.map(([parameter, all]) => [parameter, gather(PARAMETERS[parameter].per, all)]),
  )
}

/** The value at which a parameter is fixed, if it is. */
export function fixedValueOf(list: FixedValue[], { parameter, name, at }: ParameterKey): number | undefined {
  return list.find(
    (one) => one.parameter === parameter && (one.name ?? name) === name && (one.at ?? at) === at,
  )?.value
}

/** Leaves out the indices that match all of its keys. */
const omissionSchema = z
  .strictObject({ survey: z.string(), year: oneOrMore, age: oneOrMore, cohort: oneOrMore })
  .partial()
export type Omission = z.infer<typeof omissionSchema>

const commonOptionsSchema = z.strictObject({
  /** This age and all older ones share a q. One number is for every survey. */
  tieQFrom: forSurveys(z.int()).optional(),
  leaveOut: z.array(omissionSchema).optional(),
})

type OptionsSchema = z.ZodObject<
  { fix: z.ZodOptional<z.ZodType<Fix, Fix>> } & typeof commonOptionsSchema.shape,
  z.core.$strict
>

export function optionsSchemaOf(family: FamilyName): OptionsSchema {
  return z.strictObject({ fix: fixSchemaOf(family).optional(), ...commonOptionsSchema.shape })
}
export type ModelOptions = z.infer<OptionsSchema>

/** A survey's value of a setting that is one number for all, or a number by name. */
export function valueFor(
  setting: number | Record<string, number> | undefined,
  name: string,
): number | undefined {
  if (typeof setting !== 'object') return setting
  return Object.hasOwn(setting, name) ? setting[name] : undefined
}

export function omits(
  omission: Omission,
  index: { survey: string; year: number; age: number; cohort: number },
): boolean {
  const has = (wanted: number | number[] | undefined, value: number): boolean =>
    typeof wanted === 'object' ? wanted.includes(value) : (wanted ?? value) === value
  return (
    (omission.survey ?? index.survey) === index.survey &&
    has(omission.year, index.year) &&
    has(omission.age, index.age) &&
    has(omission.cohort, index.cohort)
  )
}
