/** What the searches must be told about the shape of the cohort model's likelihood. */
import type { Band, ParameterMap, SearchHints } from '../../../laplace/problem'
import { ENGINE_VERSION, SHORT_CUTS_VERSION } from '../../../version'
import { isSquaredScale, type Design } from '../design'
import { bandOf } from './band'

/** The longest safe moves: of a log size or log q, of log σ, and of ρ. */
const LOG_SIZE_STEP = 2
const LOG_SIGMA_STEP = 1
const RHO_STEP = 0.5
/** Above this τ may at most halve in a step, or it could leap an inner optimum and land on the bound. */
const CAREFUL_TAU = 0.01
/** The first step of a search that uses values alone. That for τ² is shorter, so that it does not leap an optimum. */
const FIRST_STEP = 0.05
const FIRST_TAU_STEP = 0.005
/** For ε it is this share of τ, or of the usual spread that the data leave, if that is less. */
const FIRST_STEP_SHARE = 0.1
const USUAL_SPREAD = 0.05
const ROUNDING_PER_INDEX = 1e-12

export class CohortHints implements SearchHints {
  readonly predictsMode: boolean
  readonly maxSteps = 2000
  readonly stopsIfCrawling: boolean
  readonly hasFolds = false
  readonly roundingError: number

  /** `current` is the kernel's own point. */
  constructor(
    private readonly design: Design,
    private readonly map: ParameterMap,
    private readonly current: Float64Array,
  ) {
    // With no catch one Hessian finds the mode anyway, and under REML more than ε would have to move.
    this.predictsMode = design.hasCatch && design.model.likelihood !== 'reml'
    this.roundingError = ROUNDING_PER_INDEX * design.indices.length
    this.stopsIfCrawling = (design.engineVersion ?? ENGINE_VERSION) >= SHORT_CUTS_VERSION
  }

  longestMove(variable: number, value: number, move: number): number {
    const { at, hasCatch } = this.design
    if (variable >= at.logQ) return hasCatch ? LOG_SIZE_STEP : Infinity
    if (variable >= at.logSigma && variable < at.omegaSquared) return LOG_SIGMA_STEP
    if (variable === at.rho) return RHO_STEP
    if (variable === at.tauSquared && move < 0 && value > CAREFUL_TAU ** 2) return 0.75 * value
    return Infinity
  }

  /** Survivors and ρ can lie on flat tails, where an undamped step would dwarf all the others. */
  damping(variable: number, slope: number): number {
    const { at, hasCatch } = this.design
    if (variable === at.rho) return Math.abs(slope) / RHO_STEP
    return variable >= at.logSize && hasCatch ? Math.abs(slope) / LOG_SIZE_STEP : 0
  }

  firstStep(variable: number): number {
    const { at, data } = this.design
    if (variable < data.yearCount)
      return FIRST_STEP_SHARE * Math.min(Math.sqrt(this.current[at.tauSquared]), USUAL_SPREAD)
    return variable === at.tauSquared ? FIRST_TAU_STEP : FIRST_STEP
  }

  innerPattern(): number[][] {
    return yearPattern(this.design)
  }

  outerPattern(): number[][] {
    return outerPattern(this.design, this.map)
  }

  band(): Band {
    return bandOf(this.design)
  }

  scaleOf(variable: number, value: number): number {
    return isSquaredScale(this.design.at, variable) ? 10 * value : 1
  }

  hasFlatTail(variable: number): boolean {
    return variable >= this.design.at.logSize
  }

  /** With no variation there is no correlation to estimate. */
  isIdle(variable: number, isAtBound: (variable: number) => boolean): boolean {
    return variable === this.design.at.rho && isAtBound(this.design.at.tauSquared)
  }
}

/** For each year's ε, the years that it interacts with: a band as wide as a cohort's life. */
function yearPattern({ data, model, chains, surveys }: Design): number[][] {
  const yearsBehind = (index: number): number[] => {
    const node = surveys.node[index]
    return chains.source.slice(chains.anchor[node] + 1, node + 1)
  }
  const byIndex = surveys.node.map((_, index) => yearsBehind(index))
  // A year effect ties together all the indices of its survey and year.
  const byGroup = surveys.groupStart.map((start, group) => [
    ...new Set(byIndex.slice(start, surveys.groupEnd[group]).flat()),
  ])
  const rows = Array.from({ length: data.yearCount }, (_, year) => new Set([year]))
  if (model.ar1) rows.slice(1).forEach((row, yearBefore) => row.add(yearBefore))
  for (const years of [...byIndex, ...byGroup]) for (const t of years) for (const u of years) rows[t].add(u)
  return rows.map((row) => [...row])
}

/**
 * By slot. Two cohorts' sizes interact through the years that they share, and otherwise barely at all; every
 * other parameter interacts with everything.
 */
function outerPattern({ at, data }: Design, map: ParameterMap): number[][] {
  const cohorts = map.variableOf.map((variable) =>
    variable >= at.logSize ? data.cohorts[variable - at.logSize] : null,
  )
  return cohorts.map((a) =>
    cohorts.flatMap((b, slot) =>
      !a ||
      !b ||
      (a.firstYear < b.firstYear + b.catches.length && b.firstYear < a.firstYear + a.catches.length)
        ? slot
        : [],
    ),
  )
}
