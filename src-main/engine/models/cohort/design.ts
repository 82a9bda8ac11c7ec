/** Lays a stock's data out as the kernel wants it: cohorts as chains of nodes, and indices in sorted order. */
import type { CohortSettings } from '@shared/settings/cohort'
import type { ParameterMap } from '../../laplace/problem'
import { zeros } from '../../optimise/vectors'
import { leaveOut } from './data/subsets'
import type { ModelData, SurveyIndex } from './data/model-data'
import { PARAMETERS, type ParameterName, type PerOf } from '@shared/settings/parameters'
import { InputError } from '@shared/stock/messages'

/** The kernel's variables after ε by year, in its order, and the parameter that each block holds. */
const BLOCKS = {
  M: 'M',
  beta: 'beta',
  tauSquared: 'tau',
  rho: 'rho',
  logSigma: 'sigma',
  omegaSquared: 'omega',
  logQ: 'q',
  logSize: 'size',
} as const satisfies Record<string, ParameterName>
const BLOCK_NAMES = Object.keys(BLOCKS) as (keyof typeof BLOCKS)[]

/** Where each block starts, and where the last ends. */
export type VariableIndex = Record<keyof typeof BLOCKS | 'count', number>

export interface VariableBlock {
  parameter: ParameterName
  first: number
  end: number
}

export interface Design {
  /** Without the indices that the model leaves out. */
  data: ModelData
  model: CohortSettings
  at: VariableIndex
  blocks: VariableBlock[]
  hasCatch: boolean
  /** Set to fit as an earlier version of the engine did. */
  engineVersion?: number
  /** Set for a second search, which takes no short cuts. */
  isCareful?: boolean
  /** That of a whole fit, once one has been made. New values of the indices leave it as it is. */
  map?: ParameterMap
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

export function buildDesign(allData: ModelData, model: CohortSettings): Design {
  const data = model.leaveOut ? leaveOut(allData, model.leaveOut) : allData
  const { indices, firstIndex } = sortIndices(data)
  const groups = groupIndices(indices, firstIndex, model)
  const catchabilities = catchabilitiesOf(data, indices, firstIndex, model)
  const { at, blocks } = layOutVariables(data, catchabilities.length)
  const levels = linkCatchabilities(data, indices, catchabilities, at.logQ)
  const { chains, node, weight } = linkChains(data, indices, model, at)
  return {
    data,
    model,
    at,
    blocks,
    engineVersion: undefined,
    map: undefined,
    hasCatch: data.cohorts.some((cohort) => cohort.catches.some((value) => value > 0)),
    hasYearEffect: data.surveys.map((_, survey) => groups.firstGroup[survey + 1] > groups.firstGroup[survey]),
    indices,
    catchabilities,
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
      logIndex: logsOf(indices),
    },
  }
}

function logsOf(indices: SurveyIndex[]): Float64Array {
  const logs = zeros(indices.length)
  for (let o = 0; o < indices.length; o++) logs[o] = Math.log(indices[o].value)
  return logs
}

/** The design of data that differ only in the values of their indices, which must be in the design's order. */
export function withNewValues(design: Design, data: ModelData): Design {
  return {
    ...design,
    data,
    indices: data.indices,
    surveys: { ...design.surveys, logIndex: logsOf(data.indices) },
  }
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
  model: CohortSettings,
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

/** What a parameter of this model can have one value for. */
export type CohortPer = PerOf<(typeof BLOCKS)[keyof typeof BLOCKS]>

function layOutVariables(data: ModelData, catchabilities: number): Pick<Design, 'at' | 'blocks'> {
  const { covariates, surveys, cohorts } = data
  const counts = {
    model: 1,
    covariate: covariates.length,
    survey: surveys.length,
    age: catchabilities,
    cohort: cohorts.length,
  }
  const at = { count: data.yearCount } as VariableIndex
  const blocks = BLOCK_NAMES.map((name): VariableBlock => {
    const parameter = BLOCKS[name]
    at[name] = at.count
    at.count += counts[PARAMETERS[parameter].per as CohortPer]
    return { parameter, first: at[name], end: at.count }
  })
  return { at, blocks }
}

function ageOf({ cohorts }: ModelData, index: SurveyIndex): number {
  return index.year - cohorts[index.cohort].label
}

/** By survey, then age. */
function catchabilitiesOf(
  data: ModelData,
  indices: SurveyIndex[],
  firstIndex: number[],
  model: CohortSettings,
): Design['catchabilities'] {
  const catchabilities: Design['catchabilities'] = []
  for (let survey = 0; survey < data.surveys.length; survey++) {
    if (model.catchability === 'survey') {
      catchabilities.push({ survey, age: null })
      continue
    }
    const ages: number[] = []
    for (let o = firstIndex[survey]; o < firstIndex[survey + 1]; o++)
      if (!ages.includes(ageOf(data, indices[o]))) ages.push(ageOf(data, indices[o]))
    for (const age of ages.sort((a, b) => a - b)) catchabilities.push({ survey, age })
  }
  return catchabilities
}

function linkCatchabilities(
  data: ModelData,
  indices: SurveyIndex[],
  catchabilities: Design['catchabilities'],
  firstVariable: number,
): Pick<Design['surveys'], 'firstLogQ' | 'logQ'> {
  const firstLogQ = [firstVariable]
  catchabilities.forEach(({ survey }, level) => (firstLogQ[survey + 1] = firstVariable + level + 1))
  const logQ = new Array<number>(indices.length)
  for (let o = 0; o < indices.length; o++) {
    let level = firstLogQ[indices[o].survey] - firstVariable
    if (catchabilities[level].age !== null)
      while (catchabilities[level].age !== ageOf(data, indices[o])) level++
    logQ[o] = firstVariable + level
  }
  return { firstLogQ, logQ }
}

/** A chain stops at the last node that an index needs: what lies beyond cannot make a point infeasible. */
function linkChains(
  data: ModelData,
  indices: SurveyIndex[],
  model: CohortSettings,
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

/** Memory grows with the square of each; these keep it to a few hundred megabytes. */
const MAX_PARAMETERS = 2500
const MAX_COHORT_YEARS_SQUARED = 4e7

export function refuseIfTooLarge({ data, at }: Design): void {
  const parameters = at.count - data.yearCount
  const squares = data.cohorts.reduce((sum, { catches }) => sum + catches.length ** 2, 0)
  if (parameters > MAX_PARAMETERS) {
    throw new InputError({
      code: 'model-too-large',
      cause: `The model would have ${parameters} parameters; the limit is ${MAX_PARAMETERS}.`,
      remedy: 'Use one q for each survey, or fewer surveys, ages or years.',
    })
  }
  if (squares > MAX_COHORT_YEARS_SQUARED) {
    throw new InputError({
      code: 'model-too-large',
      cause: `The squares of the cohorts' lengths in years sum to ${squares}; the limit is ${MAX_COHORT_YEARS_SQUARED}.`,
      remedy: 'Use fewer cohorts or years.',
    })
  }
}
