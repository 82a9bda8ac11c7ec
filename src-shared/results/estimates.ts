/** A fit's table of estimates, and the adapter between it and the fields that name each parameter. */
import { byName, computed, rows, z } from '../schema'
import type { CohortSettings } from '../settings/cohort'
import { fixedValueOf, listFixed, toFix, type Fix } from '../settings/options'
import { isAtBound, PARAMETER_NAMES, type ParameterName } from '../settings/parameters'

export const estimateSchema = z.object({
  parameter: z.enum(PARAMETER_NAMES),
  /** Its survey or covariate. A value that the surveys share is named "all". */
  name: z.string().optional(),
  /** Its age, year or cohort: the first that it covers. */
  at: z.int().optional(),
  /** An age besides, for a catch scale or a pair of ages. */
  withAge: z.int().optional(),
  value: computed,
  standardError: z.number().nullable(),
  /** `idle` if it has nothing to act on, as ρ has while τ is at its bound. */
  status: z.enum(['estimated', 'fixed', 'at-bound', 'idle']),
})
export type Estimate = z.infer<typeof estimateSchema>

const values = byName(computed)
const error = computed.nullable()
const errors = byName(error)

/** Scripts read these fields, so every result keeps them. A parameter that is added later needs none. */
export const namedEstimatesSchema = z.object({
  tau: z.number(),
  tauAtBound: z.boolean(),
  /** Set when τ was given, not estimated. It then has no standard error, profile or test. */
  tauFixed: z.boolean().optional(),
  /** Null at the bound, or if the Hessian is singular. */
  tauStandardError: error,
  M: computed,
  /** By survey, or under "all" when it is common. */
  sigma: values,
  /** By survey, for those that have year effects. */
  omega: values.optional(),
  rho: computed.optional(),
  beta: values.optional(),
  /** A parameter that is fixed or at a bound has none. */
  standardErrors: z.object({ M: error, rho: error, beta: errors, sigma: errors, omega: errors }),
  /** The age is null where a survey has one q. */
  catchability: rows({ survey: z.string(), age: z.int().nullable(), value: computed }),
})
export type NamedEstimates = z.infer<typeof namedEstimatesSchema>

export function toNamedEstimates(estimates: Estimate[]): NamedEstimates {
  // In the state-space model a survey can have a σ for each of several groups of ages.
  const named = estimates.map((one) => {
    const isOneOfSeveral =
      one.parameter === 'sigma' &&
      estimates.some((other) => other !== one && other.parameter === 'sigma' && other.name === one.name)
    return isOneOfSeveral ? { ...one, name: `${one.name}, from age ${one.at}` } : one
  })
  const rowsOf = (parameter: ParameterName): Estimate[] => named.filter((one) => one.parameter === parameter)
  const errorsOf = (parameter: ParameterName): z.infer<typeof errors> =>
    Object.fromEntries(rowsOf(parameter).map(({ name = '', standardError }) => [name, standardError]))
  // A model without deviations has its τ held at 0.
  const tau = rowsOf('tau').at(0) ?? { value: 0, status: 'fixed', standardError: null }
  const { M = 0, sigma = {}, omega, rho, beta } = toFix(named) as Partial<NamedEstimates>
  const tauAtBound = isAtBound('tau', tau.value)
  return {
    tau: tau.value,
    tauAtBound,
    ...(tau.status === 'fixed' && { tauFixed: true }),
    tauStandardError: tauAtBound ? null : tau.standardError,
    M,
    sigma,
    ...(omega && { omega }),
    ...(rho !== undefined && { rho }),
    ...(beta && { beta }),
    standardErrors: {
      M: rowsOf('M').at(0)?.standardError ?? null,
      rho: rowsOf('rho').at(0)?.standardError ?? null,
      beta: errorsOf('beta'),
      sigma: errorsOf('sigma'),
      omega: errorsOf('omega'),
    },
    catchability: rowsOf('q').map(({ name = '', at = null, value }) => ({ survey: name, age: at, value })),
  }
}

interface EarlyResult extends NamedEstimates {
  model: CohortSettings
  warnings: { code: string }[]
  numbers: { cohort: number; value: number }[]
}

/** For a run that was stored before results held the table. It has no standard errors of q or of sizes. */
export function toEstimates(result: EarlyResult): Estimate[] {
  const { model, tau, rho, beta, sigma, omega, standardErrors } = result
  const fixed = listFixed(model.fix)
  const values: Fix = {
    ...{ tau, rho, beta, sigma, omega },
    ...((model.estimateM || model.fix?.M !== undefined) && { M: result.M }),
    q: result.catchability.map(({ survey, age, value }) => ({ survey, age: age ?? undefined, value })),
    size: [...Map.groupBy(result.numbers, ({ cohort }) => cohort).values()].map(
      (years) => years[model.anchor === 'survivors' ? years.length - 1 : 0],
    ),
  }
  const errors = listFixed({ ...standardErrors, tau: result.tauStandardError } as Fix)
  return listFixed(values).map((one): Estimate => {
    const isHeldM = one.parameter === 'M' && result.warnings.some(({ code }) => code === 'm-at-bound')
    const standardError = fixedValueOf(errors, one) ?? null
    const status = (): Estimate['status'] => {
      if (fixedValueOf(fixed, one) !== undefined) return 'fixed'
      if (one.parameter === 'rho' && result.tauAtBound) return 'idle'
      return isHeldM || isAtBound(one.parameter, one.value) ? 'at-bound' : 'estimated'
    }
    return { ...one, standardError, status: status() }
  })
}
