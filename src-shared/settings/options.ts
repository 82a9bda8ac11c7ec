/** The model's optional settings: fixed parameters, tied catchability and indices left out. */
import { byName, z } from '../schema'
import { BOUNDS } from './bounds'

/** Far past any real rate or standard deviation, and short of where their exponentials overflow. */
const MOST_RATE = 10

const forSurveys = <Value>(
  value: z.ZodType<Value, Value>,
): z.ZodUnion<[typeof value, ReturnType<typeof byName<Value>>]> => z.union([value, byName(value)])
const oneOrMore = z.union([z.int(), z.array(z.int()).min(1)])

export const FIXED_VALUE_SCHEMAS = {
  tau: z.number().min(BOUNDS.tau).max(MOST_RATE),
  M: z.number().min(-MOST_RATE).max(MOST_RATE),
  rho: z.number().min(-BOUNDS.rho).max(BOUNDS.rho),
  beta: z.number(),
  sigma: z.number().min(BOUNDS.sigma).max(MOST_RATE),
  omega: z.number().min(0).max(MOST_RATE),
  q: z.number().positive(),
  size: z.number().positive(),
}
const { tau, M, rho, beta, sigma, omega, q, size } = FIXED_VALUE_SCHEMAS

const fixSchema = z
  .strictObject({
    tau,
    M,
    rho,
    beta: byName(beta),
    /** One number is for every survey. */
    sigma: forSurveys(sigma),
    omega: forSurveys(omega),
    /** Without an age, it is for every age of the survey. */
    q: z.array(z.strictObject({ survey: z.string(), age: z.int().optional(), value: q })),
    /** N at the cohort's anchor. */
    size: z.array(z.strictObject({ cohort: z.int(), value: size })),
  })
  .partial()
export type Fix = z.infer<typeof fixSchema>

/** Leaves out the indices that match all of its keys. */
const omissionSchema = z
  .strictObject({ survey: z.string(), year: oneOrMore, age: oneOrMore, cohort: oneOrMore })
  .partial()
export type Omission = z.infer<typeof omissionSchema>

export const modelOptionsSchema = z
  .strictObject({
    fix: fixSchema,
    /** This age and all older ones share a q. One number is for every survey. */
    tieQFrom: forSurveys(z.int()),
    leaveOut: z.array(omissionSchema),
  })
  .partial()
export type ModelOptions = z.infer<typeof modelOptionsSchema>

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
