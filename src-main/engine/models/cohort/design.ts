/** Lays a stock's data out as the kernel wants it: cohorts as chains of nodes, and indices in sorted order. */
import type { ModelSettings } from '@shared/settings/model'
import { zeros } from '../../optimise/vectors'
import { leaveOut } from './data/subsets'
import type { ModelData, SurveyIndex } from './data/model-data'
import { restrictionsOf, UNRESTRICTED, type Restrictions } from './restrictions'

/** Where each kind starts in the kernel's vector of variables, after ε by year. */
export interface VariableIndex {
  M: number
  beta: number
  tauSquared: number
  rho: number
  logSigma: number
  omegaSquared: number
  logQ: number
  logSize: number
  count: number
}

export interface Design {
  /** Without the indices that the model leaves out. */
  data: ModelData
  model: ModelSettings
  at: VariableIndex
  restrictions: Restrictions
  hasCatch: boolean
  /** Set to fit as an earlier version of the engine did. */
  engineVersion?: number
  /** By survey: whether it has an ω. */
  hasYearEffect: boolean[]
  /** By survey and year. Everything that is kept by index is in this order. */
  indices: SurveyIndex[]
  /** What each log q is for; the age is null where a survey has one. */
  catchabilities: { survey: number; age: number | null }[]
  /** See Cohorts in the kernel. */
  chains: { anchor: number[]; source: number[]; signedCatch: Float64Array; knownMortality: Float64Array }
  /** See Surveys in the kernel. */
  surveys: Record<'firstIndex' | 'firstGroup' | 'firstLogQ' | 'groupStart' | 'groupEnd', number[]> &
    Record<'node' | 'logQ', number[]> &
    Record<'weight' | 'logIndex', Float64Array>
}

/** A year's place among the variables. Years count in the direction that the chains run. */
export function yearVariable({ data, model }: Pick<Design, 'data' | 'model'>, year: number): number {
  const offset = year - data.firstYear
  return model.anchor === 'survivors' ? data.yearCount - 1 - offset : offset
}

export function buildDesign(allData: ModelData, model: ModelSettings): Design {
  const data = model.leaveOut ? leaveOut(allData, model.leaveOut) : allData
  const { indices, firstIndex } = sortIndices(data)
  const groups = groupIndices(indices, firstIndex, model)
  const beta = data.yearCount + 1
  const tauSquared = beta + data.covariates.length
  const logSigma = tauSquared + 2
  const omegaSquared = logSigma + data.surveys.length
  const logQ = omegaSquared + data.surveys.length
  const levels = levelCatchability(data, indices, firstIndex, model, logQ)
  const logSize = logQ + levels.catchabilities.length
  const count = logSize + data.cohorts.length
  const at = {
    M: data.yearCount,
    beta,
    tauSquared,
    rho: tauSquared + 1,
    logSigma,
    omegaSquared,
    logQ,
    logSize,
    count,
  }
  const { chains, node, weight } = linkChains(data, indices, model, at)
  const logIndex = zeros(indices.length)
  for (let o = 0; o < indices.length; o++) logIndex[o] = Math.log(indices[o].value)
  const design: Design = {
    data,
    model,
    at,
    restrictions: UNRESTRICTED,
    hasCatch: data.cohorts.some((cohort) => cohort.catches.some((value) => value > 0)),
    hasYearEffect: data.surveys.map((_, survey) => groups.firstGroup[survey + 1] > groups.firstGroup[survey]),
    indices,
    catchabilities: levels.catchabilities,
    chains,
    surveys: {
      firstIndex,
      firstGroup: groups.firstGroup,
      firstLogQ: levels.firstLogQ,
      groupStart: groups.groupStart,
      groupEnd: groups.groupEnd,
      node,
      weight,
      logQ: levels.logQ,
      logIndex,
    },
  }
  if (model.fix ?? model.tieQFrom !== undefined) design.restrictions = restrictionsOf(design)
  return design
}

/** The order is total, so that the order of a file's rows cannot change a fit. */
function sortIndices(data: ModelData): { indices: SurveyIndex[]; firstIndex: number[] } {
  const order = (a: SurveyIndex, b: SurveyIndex): number =>
    a.survey - b.survey || a.year - b.year || a.cohort - b.cohort
  let isSorted = true
  for (let o = 1; isSorted && o < data.indices.length; o++)
    isSorted = order(data.indices[o - 1], data.indices[o]) < 0
  const indices = isSorted ? data.indices : data.indices.toSorted(order)
  const firstIndex = [0]
  for (let o = 1; o <= indices.length; o++) {
    if (o === indices.length || indices[o].survey !== indices[o - 1].survey) firstIndex.push(o)
  }
  return { indices, firstIndex }
}

/** A survey has year effects only if it sees two ages or more in some year. */
function groupIndices(
  indices: SurveyIndex[],
  firstIndex: number[],
  model: ModelSettings,
): Pick<Design['surveys'], 'firstGroup' | 'groupStart' | 'groupEnd'> {
  const firstGroup = [0]
  const groupStart: number[] = []
  const groupEnd: number[] = []
  for (let survey = 0; survey + 1 < firstIndex.length; survey++) {
    const [start, end] = [firstIndex[survey], firstIndex[survey + 1]]
    for (let o = start; model.yearEffects && o < end; o++) {
      if (o === start || indices[o].year !== indices[o - 1].year) groupStart.push(o)
      groupEnd[groupStart.length - 1] = o + 1
    }
    const allAreSingle = groupStart.length - firstGroup[survey] === end - start
    if (allAreSingle) groupStart.length = groupEnd.length = firstGroup[survey]
    firstGroup.push(groupStart.length)
  }
  return { firstGroup, groupStart, groupEnd }
}

function levelCatchability(
  data: ModelData,
  indices: SurveyIndex[],
  firstIndex: number[],
  model: ModelSettings,
  firstVariable: number,
): Pick<Design, 'catchabilities'> & Pick<Design['surveys'], 'firstLogQ' | 'logQ'> {
  const catchabilities: Design['catchabilities'] = []
  const firstLogQ = [firstVariable]
  const logQ = new Array<number>(indices.length)
  const ageOf = (index: SurveyIndex): number => index.year - data.cohorts[index.cohort].label
  for (let survey = 0; survey < data.surveys.length; survey++) {
    const [start, end] = [firstIndex[survey], firstIndex[survey + 1]]
    if (model.catchability === 'survey') {
      catchabilities.push({ survey, age: null })
      logQ.fill(firstLogQ[survey], start, end)
    } else {
      const levels: number[] = []
      for (let o = start; o < end; o++)
        if (!levels.includes(ageOf(indices[o]))) levels.push(ageOf(indices[o]))
      levels.sort((a, b) => a - b)
      for (const age of levels) catchabilities.push({ survey, age })
      for (let o = start; o < end; o++) logQ[o] = firstLogQ[survey] + levels.indexOf(ageOf(indices[o]))
    }
    firstLogQ.push(firstVariable + catchabilities.length)
  }
  return { catchabilities, firstLogQ, logQ }
}

/** A chain stops at the last node that an index needs: what lies beyond cannot make a point infeasible. */
function linkChains(
  data: ModelData,
  indices: SurveyIndex[],
  model: ModelSettings,
  at: VariableIndex,
): Pick<Design, 'chains'> & Pick<Design['surveys'], 'node' | 'weight'> {
  const backward = model.anchor === 'survivors'
  const stepsNeeded = data.cohorts.map(() => 0)
  const weight = zeros(indices.length)
  const node = new Array<number>(indices.length)
  for (let o = 0; o < indices.length; o++) {
    const { cohort, year, timing } = indices[o]
    const { firstYear, catches } = data.cohorts[cohort]
    const reachesNextYear = !backward && timing > 0
    const steps = backward ? firstYear + catches.length - year : year - firstYear + (reachesNextYear ? 1 : 0)
    weight[o] = reachesNextYear ? timing : 1 - timing
    node[o] = steps
    if (steps > stepsNeeded[cohort]) stepsNeeded[cohort] = steps
  }

  // The kernel places a chain by its first step, so one that needs none gets a step without catch.
  const nodeCount = stepsNeeded.reduce((count, steps) => count + 1 + Math.max(steps, 1), 1)
  const byNode = (): number[] => new Array<number>(nodeCount).fill(0)
  const chains = {
    anchor: byNode(),
    source: byNode(),
    signedCatch: zeros(nodeCount),
    knownMortality: zeros(nodeCount),
  }
  let i = 0
  const anchors = data.cohorts.map(({ firstYear, catches, mortality }, cohort) => {
    const anchor = ++i
    chains.anchor[i] = anchor
    chains.source[i] = at.logSize + cohort
    const firstStep = yearVariable({ data, model }, backward ? firstYear + catches.length - 1 : firstYear)
    for (let step = 0; step < Math.max(stepsNeeded[cohort], 1); step++) {
      const offset = backward ? catches.length - 1 - step : step
      const taken = step < stepsNeeded[cohort] ? catches[offset] : 0
      chains.anchor[++i] = anchor
      chains.source[i] = firstStep + step
      chains.signedCatch[i] = backward ? taken : -taken
      chains.knownMortality[i] = mortality[offset]
    }
    return anchor
  })
  for (let o = 0; o < indices.length; o++) node[o] += anchors[indices[o].cohort]
  return { chains, node, weight }
}

/** Whether a variable is τ², ρ, a log σ or an ω². */
export function isVariance(at: VariableIndex, variable: number): boolean {
  return variable >= at.tauSquared && variable < at.logQ
}

/** Whether a variable is τ² or an ω². */
export function isSquaredScale(at: VariableIndex, variable: number): boolean {
  return variable === at.tauSquared || (variable >= at.omegaSquared && variable < at.logQ)
}
