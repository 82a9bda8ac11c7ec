/** One simulated future of a fit, laid out to be refitted. */
import type { ModelSettings } from '@shared/settings/model'
import { buildDesign, yearVariable, type Design } from '../design'
import { withKernel } from '../wasm'
import { Likelihood } from '../likelihood'
import type { ModelData } from '../data/model-data'
import { mapParameters, type Constraints } from '../parameters'
import { dropUnseen } from '../../../study/gaps'
import type { FitBasis } from './setup'
import { simulateStock, type FutureStock } from './future-stock'
import { logQFinder, simulateSeries, type Series } from './future-surveys'
import { PARTS, streamOf, type Draw, type ReplicateSimulator } from '../../../plan/scenario'

export interface Future {
  design: Design
  constraints: Constraints
  /** The point that made it, by variable. */
  truth: Float64Array
}

function assemble({ data, outlook }: FitBasis, { epsilon, cohorts }: FutureStock, all: Series[]): ModelData {
  const ordered = cohorts.toSorted((a, b) => a.label - b.label)
  const places = new Map(ordered.map((cohort, place) => [cohort, place]))
  const placeOf = cohorts.map((cohort) => places.get(cohort) ?? -1)
  return dropUnseen({
    ...data,
    yearCount: epsilon.length,
    cohorts: ordered,
    // Its source's name gives a series that survey's options, such as a plateau in q.
    surveys: all.map(({ source }) => data.surveys[source]),
    indices: all.flatMap(({ indices }, survey) =>
      indices.map(({ cohort, year, timing, value }) => ({
        survey,
        cohort: placeOf[cohort],
        year,
        timing,
        value,
      })),
    ),
    covariates: data.covariates.map(({ name, values }, k) => ({
      name,
      values: epsilon.map((_, t) => values.at(t) ?? outlook.covariates[k]),
    })),
  })
}

/** Groups variables by a key, and ties each group. */
function ties(keys: (string | null)[], first: number): number[][] {
  const groups = Map.groupBy(keys.keys(), (position) => keys[position])
  groups.delete(null)
  return [...groups.values()].map((group) => group.map((position) => first + position))
}

/** A survey whose CV drops is fitted as two, each with its own σ and ω, that share every q. */
function constrain(
  past: Design,
  { slotOf }: FitBasis,
  { at, catchabilities }: Design,
  all: Series[],
): Constraints {
  const sigmaSlots = all.map(({ source }) => slotOf[past.at.logSigma + source])
  const sigmas = all.map(({ cv }) => (past.model.sigma === 'common' ? String(cv) : null))
  const logQs = catchabilities.map(({ survey, age }) =>
    all[survey].isCopy ? null : `${all[survey].source} ${age}`,
  )
  return {
    fixed: [
      ...(slotOf[past.at.M] < 0 ? [at.M] : []),
      ...sigmaSlots.flatMap((slot, survey) => (slot < 0 ? [at.logSigma + survey] : [])),
    ],
    tied: [...ties(sigmas, at.logSigma), ...ties(logQs, at.logQ)],
  }
}

function truthOf(
  past: Design,
  { values }: FitBasis,
  design: Design,
  stock: FutureStock,
  all: Series[],
): Float64Array {
  const { at, data, model } = design
  const truth = new Float64Array(at.count)
  stock.epsilon.forEach((deviation, t) => (truth[yearVariable(design, data.firstYear + t)] = deviation))
  truth.set(values.subarray(past.at.M, past.at.logSigma), at.M)
  all.forEach(({ source, cv }, survey) => {
    truth[at.logSigma + survey] = values[past.at.logSigma + source] + Math.log(cv)
    if (design.hasYearEffect[survey])
      truth[at.omegaSquared + survey] = values[past.at.omegaSquared + source] * cv ** 2
  })
  const logQOf = logQFinder(past)
  design.catchabilities.forEach(
    ({ survey, age }, level) => (truth[at.logQ + level] = values[logQOf(all[survey].source, age)]),
  )
  const sizes = new Map(
    stock.cohorts.map(({ label, numbers }) => [label, numbers.at(model.anchor === 'initial' ? 0 : -1)]),
  )
  data.cohorts.forEach(
    ({ label }, cohort) => (truth[at.logSize + cohort] = Math.log(sizes.get(label) ?? NaN)),
  )
  return truth
}

export function futureSimulator(basis: FitBasis): (draw: Draw) => Future {
  const past = buildDesign(basis.data, basis.model)
  // What the fit left out is already gone, and `constrain` ties a common σ.
  const model: ModelSettings = { ...basis.model, sigma: 'survey', leaveOut: undefined }
  return (draw) => {
    const { tau, effort } = draw
    const random = { mortality: streamOf(draw, PARTS.mortality), fishery: streamOf(draw, PARTS.fishery) }
    const stock = simulateStock(past, basis, { tau, years: effort.years }, random)
    const all = simulateSeries(past, basis, stock.cohorts, effort, (survey) =>
      streamOf(draw, PARTS.firstSurvey + survey),
    )
    const design = buildDesign(assemble(basis, stock, all), model)
    const truth = truthOf(past, basis, design, stock, all)
    truth[design.at.tauSquared] = tau * tau
    return { design, truth, constraints: constrain(past, basis, design, all) }
  }
}

export function futureTrier(basis: FitBasis): ReplicateSimulator {
  const simulate = futureSimulator(basis)
  return (draw, use) => {
    const { design, constraints, truth } = simulate(draw)
    const map = mapParameters(design, constraints)
    const start = truth.map((value, variable) =>
      map.slotOf[variable] < 0 ? value : Math.max(value, map.lower[map.slotOf[variable]]),
    )
    return withKernel((kernel) => use(new Likelihood(kernel, design, map), start))
  }
}
