/** A stored fit as the source of a study's data sets. */
import type { FitResult } from '@shared/results/fit'
import type { Fit } from '@shared/results/runs'
import type { ModelChoices } from '@shared/settings/model'
import type { TruthOf } from '@shared/settings/study'
import { modelForStudy } from '@shared/settings/study-work'
import { InputError } from '@shared/stock/messages'
import type { AgeTable } from '@shared/stock/stock'
import { applyDataRules } from '../data/rules'
import { buildDesign, yearVariable, type Design } from '../design'
import { yearsOf } from '../estimates'
import type { ModelData } from '../data/model-data'
import { simulateFromFit, survivorsAt } from './from-fit'
import type { RandomStream } from '../../../numerics/random'

/** Plain JSON that needs no store, so that it can go to a cluster and outlast its run. */
export interface Basis {
  axis: AgeTable['axis']
  data: ModelData
  /** The run's model, as a study should fit it. */
  choices: ModelChoices
  fitted: Pick<
    FitResult,
    'model' | 'tau' | 'M' | 'rho' | 'beta' | 'sigma' | 'omega' | 'epsilon' | 'catchability'
  > & {
    /** By cohort, at its anchor. */
    sizes: number[]
  }
}

export function basisOf({ data: { stock }, settings, result }: Fit): Basis {
  const { data: all, problems } = applyDataRules(stock)
  if (!all) throw new InputError(problems)
  const { data } = buildDesign(all, result.model)
  const { model, tau, M, rho, beta, sigma, omega, epsilon, catchability } = result
  const numbers = Map.groupBy(result.numbers, ({ cohort }) => cohort)
  const anchor = model.anchor === 'survivors' ? -1 : 0
  const sizes = data.cohorts.map(({ label }) => numbers.get(label)?.at(anchor)?.value ?? 0)
  const fitted = { model, tau, M, rho, beta, sigma, omega, epsilon, catchability, sizes }
  return { axis: stock.catch.axis, data, choices: modelForStudy(settings.model), fitted }
}

/** The fit in the kernel's variables. */
function fittedPoint(design: Design, fitted: Basis['fitted']): Float64Array {
  const { at, data, model } = design
  const named = (record: Record<string, number> | undefined, name: string): number =>
    record && Object.hasOwn(record, name) ? record[name] : 0
  const values = new Float64Array(at.count)
  for (const year of yearsOf(design)) values[yearVariable(design, year)] = fitted.epsilon[year]
  values[at.M] = fitted.M
  values[at.tauSquared] = fitted.tau ** 2
  values[at.rho] = fitted.rho ?? 0
  data.covariates.forEach(({ name }, k) => (values[at.beta + k] = named(fitted.beta, name)))
  data.surveys.forEach((name, survey) => {
    values[at.logSigma + survey] = Math.log(named(fitted.sigma, model.sigma === 'common' ? 'all' : name))
    values[at.omegaSquared + survey] = named(fitted.omega, name) ** 2
  })
  fitted.catchability.forEach(({ value }, k) => (values[at.logQ + k] = Math.log(value)))
  fitted.sizes.forEach((size, cohort) => (values[at.logSize + cohort] = Math.log(size)))
  return values
}

/** A σ or ω in the truth is given to every survey. */
export function fitSimulator(
  { data, fitted }: Basis,
  { tau, sigma, omega }: TruthOf<'fit'>,
): (random: RandomStream) => ModelData {
  const design = buildDesign(data, fitted.model)
  const { at } = design
  const values = fittedPoint(design, fitted)
  const survivors = survivorsAt(design, values)
  values[at.tauSquared] = tau ** 2
  if (sigma !== undefined) values.fill(Math.log(sigma), at.logSigma, at.logSigma + data.surveys.length)
  if (omega !== undefined) values.fill(omega ** 2, at.omegaSquared, at.omegaSquared + data.surveys.length)
  return (random) => simulateFromFit(design, values, survivors, random)
}
