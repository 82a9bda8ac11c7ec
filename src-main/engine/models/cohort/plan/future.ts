/** One simulated future of a fit, laid out to be refitted. */
import type { CohortSettings } from '@shared/settings/cohort'
import { buildDesign, refuseIfTooLarge, yearVariable, type Design } from '../design'
import { cohortKernels } from '../wasm'
import type { ModelData } from '../data/model-data'
import { mapParameters, type Constraints } from '../parameters'
import { dropUnseen } from '../data/subsets'
import { simulateStock, type FutureStock } from './future-stock'
import { logQFinder, simulateSeries, type SurveySeries } from './future-surveys'
import type { PlanDraw, ReplicateSimulator } from '../../interface'
import { CohortLikelihood } from '../likelihood'
import { PARTS, type FutureSetup } from './setup'

export interface Future {
  design: Design
  constraints: Constraints
  /** The point that made it, by variable. */
  truth: Float64Array
}

function assemble(
  { data, outlook }: FutureSetup,
  { epsilon, cohorts }: FutureStock,
  all: SurveySeries[],
): ModelData {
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
  { slotOf }: FutureSetup,
  { at, catchabilities }: Design,
  all: SurveySeries[],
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
  { values }: FutureSetup,
  design: Design,
  stock: FutureStock,
  all: SurveySeries[],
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

export function futuresOf(setup: FutureSetup): (draw: PlanDraw) => Future {
  const past = buildDesign(setup.data, setup.model)
  // What the fit left out is already gone, and `constrain` ties a common σ.
  const model: CohortSettings = { ...setup.model, sigma: 'survey', leaveOut: undefined }
  return (draw) => {
    const { tau, effort } = draw
    const random = { mortality: draw.streamOf(PARTS.mortality), fishery: draw.streamOf(PARTS.fishery) }
    const stock = simulateStock(past, setup, { tau, years: effort.years }, random)
    const all = simulateSeries(past, setup, stock.cohorts, effort, (survey) =>
      draw.streamOf(PARTS.firstSurvey + survey),
    )
    const design = buildDesign(assemble(setup, stock, all), model)
    const truth = truthOf(past, setup, design, stock, all)
    truth[design.at.tauSquared] = tau * tau
    return { design, truth, constraints: constrain(past, setup, design, all) }
  }
}

export function futureSimulator(setup: FutureSetup): ReplicateSimulator {
  const simulate = futuresOf(setup)
  return {
    check(largest) {
      for (const draw of largest) refuseIfTooLarge(simulate(draw).design)
      return setup.model
    },
    withReplicate(draw, use) {
      const { design, constraints, truth } = simulate(draw)
      const map = mapParameters(design, constraints)
      const start = truth.map((value, variable) =>
        map.slotOf[variable] < 0 ? value : Math.max(value, map.lower[map.slotOf[variable]]),
      )
      return cohortKernels.lend((kernel) => use(new CohortLikelihood(kernel, design, map), start))
    },
  }
}
