import { listFixed, type FixedValue } from '../settings/option-text'
import type { FitResult } from './fit'

/** Every parameter of a fit, in the form in which it could be fixed. */
export function estimatesOf({
  model,
  tau,
  M,
  rho,
  beta,
  sigma,
  omega,
  catchability,
  numbers,
}: FitResult): FixedValue[] {
  const q = catchability.map(({ survey, age, value }) => ({ survey, age: age ?? undefined, value }))
  const size = [...Map.groupBy(numbers, ({ cohort }) => cohort).values()].map(
    (years) => years[model.anchor === 'survivors' ? years.length - 1 : 0],
  )
  return listFixed({ tau, M, rho, beta, sigma, omega, q, size })
}
