import type { FitResult } from '@shared/results/fit'
import { isTauAtBound } from '@shared/settings/model'
import { yearVariable, type Design } from '../models/cohort/design'
import { yearsOf } from '../models/cohort/estimates'

type ParameterEstimates = Pick<
  FitResult,
  | 'tau'
  | 'tauAtBound'
  | 'tauFixed'
  | 'tauStandardError'
  | 'M'
  | 'sigma'
  | 'omega'
  | 'rho'
  | 'beta'
  | 'standardErrors'
  | 'epsilon'
  | 'catchability'
>

/** Names the parameters, and takes them and their standard errors to the scales that analysts use. */
export function parameterEstimates(
  design: Design,
  values: Float64Array,
  errors: (number | null)[],
): ParameterEstimates {
  const { at, data, model } = design
  const named = (names: string[], first: number): [string, number][] =>
    names.map((name, k) => [name, first + k])
  const sigmas = named(model.sigma === 'common' ? ['all'] : data.surveys, at.logSigma)
  const omegas = named(data.surveys, at.omegaSquared).filter((_, survey) => design.hasYearEffect[survey])
  const betas = named(
    data.covariates.map((covariate) => covariate.name),
    at.beta,
  )
  const record = <Value>(
    entries: [string, number][],
    of: (variable: number) => Value,
  ): Record<string, Value> => Object.fromEntries(entries.map(([name, variable]) => [name, of(variable)]))

  const exp = (variable: number): number => Math.exp(values[variable])
  const root = (variable: number): number => Math.sqrt(values[variable])
  const error = (variable: number, slope = 1): number | null =>
    errors[variable] === null ? null : slope * errors[variable]
  const errorOfRoot = (variable: number): number | null => error(variable, 0.5 / root(variable))
  const tau = root(at.tauSquared)
  return {
    tau,
    tauAtBound: isTauAtBound(tau),
    ...(model.fix?.tau !== undefined && { tauFixed: true }),
    tauStandardError: isTauAtBound(tau) ? null : errorOfRoot(at.tauSquared),
    M: values[at.M],
    sigma: record(sigmas, exp),
    ...(omegas.length > 0 && { omega: record(omegas, root) }),
    ...(model.ar1 && { rho: values[at.rho] }),
    ...(betas.length > 0 && { beta: record(betas, (variable) => values[variable]) }),
    standardErrors: {
      M: error(at.M),
      rho: error(at.rho),
      beta: record(betas, error),
      sigma: record(sigmas, (variable) => error(variable, exp(variable))),
      omega: record(omegas, errorOfRoot),
    },
    epsilon: Object.fromEntries(yearsOf(design).map((year) => [year, values[yearVariable(design, year)]])),
    catchability: design.catchabilities.map(({ survey, age }, k) => ({
      survey: data.surveys[survey],
      age,
      value: exp(at.logQ + k),
    })),
  }
}
