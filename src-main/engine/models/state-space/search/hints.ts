/** What the searches must be told about the shape of the state-space model's likelihood. */
import { range } from '@shared/numbers'
import { PARAMETERS, type ParameterName } from '@shared/settings/parameters'
import type { Spread } from '../../../laplace/curvature'
import type { SearchHints } from '../../../laplace/problem'
import type { Design } from '../design'
import type { StateSpaceParameter } from '../equations/parameters'

/** The longest safe move on a log scale, and of a correlation. */
const LOG_STEP = 1
const CORRELATION_STEP = 0.5
/**
 * A variance may fall by a factor of `fall` in a step, or it could leap an optimum and land on its bound. `Scoring` bends
 * its steps, so it may go further up, and in log q. Its steps down are longer too, so τ is kept from more than halving.
 */
const SAFE_MOVES = {
  seeded: { rise: 8, fall: 8, tauFall: 8, logQ: LOG_STEP },
  scoring: { rise: 20, fall: 8, tauFall: 4, logQ: 3 },
}
/** Below this a variance hardly shows, and may go straight to its bound. */
const SMALL_VARIANCE = 0.02 ** 2
const FIRST_STEP = 0.05
const FIRST_VARIANCE_STEP = 0.005
const ROUNDING_PER_NODE = 1e-13

/** The likelihood is close to quadratic in these, so they have no flat tail. */
const IN_THE_MEAN: ParameterName[] = ['beta', 'q', 'power', 'recruitSlope', 'meanRecruits', 'catchScale']

const isCorrelation = ({ upper }: StateSpaceParameter): boolean => upper < 1

export class StateSpaceHints implements SearchHints {
  readonly predictsMode = false
  readonly maxSteps = 150
  readonly hasFolds = true
  readonly roundingError: number
  private readonly byVariable: Map<number, StateSpaceParameter>

  constructor(
    private readonly design: Design,
    private readonly firstColumns: Int32Array,
    private readonly slotCount: number,
  ) {
    this.roundingError = ROUNDING_PER_NODE * design.graph.offset.length
    this.byVariable = new Map(design.parameters.map((one) => [one.variable, one]))
  }

  longestMove(variable: number, value: number, move: number): number {
    const one = this.byVariable.get(variable)
    if (!one || one.parameter === 'beta') return Infinity
    if (isCorrelation(one))
      return move * value > 0 ? Math.min(CORRELATION_STEP, 0.8 * (1 - Math.abs(value))) : CORRELATION_STEP
    const { rise, fall, tauFall, logQ } = this.design.takesShortCuts ? SAFE_MOVES.scoring : SAFE_MOVES.seeded
    if (!this.isVariance(variable)) return one.parameter === 'q' ? logQ : LOG_STEP
    if (move > 0) return (rise - 1) * Math.max(value, SMALL_VARIANCE)
    return value > SMALL_VARIANCE ? value * (1 - 1 / (one.parameter === 'tau' ? tauFall : fall)) : Infinity
  }

  spreadOf(variable: number): Spread | null {
    if (this.isVariance(variable)) return 'variance'
    return this.byVariable.get(variable)?.parameter === 'sigma' ? 'log-sd' : null
  }

  /** A parameter on a flat tail would take a step that dwarfs all the others. */
  damping(variable: number, slope: number): number {
    const one = this.byVariable.get(variable)
    if (!one || IN_THE_MEAN.includes(one.parameter) || this.isVariance(variable)) return 0
    return Math.abs(slope) / (isCorrelation(one) ? CORRELATION_STEP : LOG_STEP)
  }

  firstStep(variable: number): number {
    return this.isVariance(variable) ? FIRST_VARIANCE_STEP : FIRST_STEP
  }

  innerPattern(): number[][] {
    return Array.from(this.firstColumns, (first, row) =>
      range(row - first + 1).map((offset) => first + offset),
    )
  }

  outerPattern(): number[][] {
    return range(this.slotCount).map(() => range(this.slotCount))
  }

  scaleOf(variable: number, value: number): number {
    return this.isVariance(variable) ? 10 * value : 1
  }

  hasFlatTail(variable: number): boolean {
    return this.byVariable.get(variable)?.parameter === 'sigma'
  }

  /** With no variation there is no correlation to estimate. */
  isIdle(variable: number, isAtBound: (variable: number) => boolean): boolean {
    const { parameter } = this.byVariable.get(variable) ?? {}
    const variance = { rho: 'tau', rhoAge: 'tau', rhoF: 'sdF' }[parameter as string]
    const variances = this.design.parameters.filter((one) => one.parameter === variance)
    return variances.length > 0 && variances.every((one) => isAtBound(one.variable))
  }

  private isVariance(variable: number): boolean {
    const one = this.byVariable.get(variable)
    return one !== undefined && PARAMETERS[one.parameter].scale === 'square'
  }
}
