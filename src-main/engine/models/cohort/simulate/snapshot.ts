/** A stored fit as the source of a study's data sets. */
import type { CohortResult } from '@shared/results/fit'
import type { Fit } from '@shared/runs/fit/schema'
import type { TruthOf } from '@shared/settings/study'
import { modelForStudy } from '@shared/settings/study-work'
import { InputError } from '@shared/stock/messages'
import { applyDataRules } from '../data/rules'
import { buildDesign, yearVariable, type Design } from '../design'
import { yearsOf } from '../estimates'
import type { ModelData } from '../data/model-data'
import { simulateFromFit, survivorsAt } from './from-fit'
import type { RandomStream } from '../../../numerics/random'
import { fixedValueOf, listFixed, toFix, type Fix } from '@shared/settings/options'
import { PARAMETERS, SCALES } from '@shared/settings/parameters'
import type { FitSnapshot } from '../../interface'
import { keysOf } from '../parameters'

export interface CohortSnapshot extends FitSnapshot {
  data: ModelData
  fitted: Pick<CohortResult, 'model' | 'tau' | 'epsilon' | 'catchability'> &
    Omit<Fix, 'q' | 'size'> & {
      /** By cohort, at its anchor. */
      sizes: number[]
    }
}

export function snapshotOf({ data: { stock }, settings, ...fit }: Fit): CohortSnapshot {
  const result = fit.result as CohortResult
  const { data: all, problems } = applyDataRules(stock)
  if (!all) throw new InputError(problems)
  const { data } = buildDesign(all, result.model)
  const { model, tau, M, epsilon, catchability } = result
  const main = toFix(result.estimates.filter(({ parameter }) => !PARAMETERS[parameter].isListedApart))
  const numbers = Map.groupBy(result.numbers, ({ cohort }) => cohort)
  const anchor = model.anchor === 'survivors' ? -1 : 0
  const sizes = data.cohorts.map(({ label }) => numbers.get(label)?.at(anchor)?.value ?? 0)
  const fitted = { model, tau, M, ...main, epsilon, catchability, sizes }
  return { axis: stock.catch.axis, data, choices: modelForStudy(settings.model), fitted }
}

/** The fit in the kernel's variables. */
function fittedPoint(design: Design, fitted: CohortSnapshot['fitted']): Float64Array {
  const values = new Float64Array(design.at.count)
  for (const year of yearsOf(design)) values[yearVariable(design, year)] = fitted.epsilon[year]
  const estimates = listFixed({
    ...fitted,
    q: fitted.catchability.map(({ survey, age, value }) => ({ survey, age: age ?? undefined, value })),
    size: design.data.cohorts.map(({ label }, cohort) => ({ cohort: label, value: fitted.sizes[cohort] })),
  })
  for (const key of keysOf(design))
    values[key.variable] = SCALES[PARAMETERS[key.parameter].scale].toVariable(
      fixedValueOf(estimates, key) ?? 0,
    )
  return values
}

/** A σ or ω in the truth is given to every survey. */
export function fitSimulator(
  { data, fitted }: CohortSnapshot,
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
