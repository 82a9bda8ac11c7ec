/** How far from the fit's mortality by year the truth can lie, if τ is larger than fitted. */
import { extent } from '@shared/numbers'
import type { MortalityBand, YearMortality } from '@shared/results/fit'
import type { LocalOptimum } from '../laplace/maximise'
import { measureUncertainty } from '../laplace/uncertainty'
import type { Likelihood, Model } from '../models/model'
import { refit } from './profile'

/** With τ held and all else refitted. Undefined if that does not converge. */
export function mortalityAtTau(
  model: Model,
  likelihood: Likelihood,
  from: LocalOptimum,
  tau: number,
): YearMortality[] | undefined {
  const optimum = refit(likelihood, from, tau)
  if (optimum.exit !== 'converged') return undefined
  const { standardErrors } = measureUncertainty(likelihood, optimum, { held: [likelihood.tauVariable] })
  return model.mortalityAt(optimum.values, standardErrors)
}

/** The band that holds those of refits up to `tau`, the last of which is at `tau`. Undefined if that has none. */
export function widestBand(tau: number, refits: (YearMortality[] | undefined)[]): MortalityBand | undefined {
  const widest = refits.at(-1)
  if (!widest?.every(({ low }) => low !== null)) return undefined
  const years = widest.map(({ year }, row) => {
    const rows = refits.flatMap((series) => series?.[row] ?? [])
    const [low, high] = extent(rows.flatMap((one) => [one.low ?? one.mortality, one.high ?? one.mortality]))
    return { year, low, high }
  })
  return { tau, years }
}
