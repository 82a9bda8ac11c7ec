import type { Likelihood } from '../../models/cohort/likelihood'

export interface NamedParameter {
  name: string
  variable: number
  /** From the kernel's scale to the analyst's. */
  natural: (value: number) => number
}

/** The estimated parameters but for catchabilities and cohort sizes, with τ first. */
export function mainParameters({ design: { at, data, model }, map }: Likelihood): NamedParameter[] {
  const same = (value: number): number => value
  const sigmas = model.sigma === 'common' ? ['σ'] : data.surveys.map((survey) => `σ ${survey}`)
  return [
    { name: 'τ', variable: at.tauSquared, natural: Math.sqrt },
    { name: 'M', variable: at.M, natural: same },
    { name: 'ρ', variable: at.rho, natural: same },
    ...data.covariates.map(({ name }, k) => ({ name: `β ${name}`, variable: at.beta + k, natural: same })),
    ...sigmas.map((name, k) => ({ name, variable: at.logSigma + k, natural: Math.exp })),
    ...data.surveys.map((name, k) => ({
      name: `ω ${name}`,
      variable: at.omegaSquared + k,
      natural: Math.sqrt,
    })),
  ].filter(({ variable }) => map.slotOf[variable] >= 0)
}
