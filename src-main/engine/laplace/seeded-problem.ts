import type { SeededProblem } from '../optimise/seeded-quasi-newton'
import type { Likelihood } from '../models/cohort/likelihood'

/** On the seed's diagonal, this holds a parameter still. */
const PIN = 1e30
const LEAST_RIDGE = 1e-7
const MOST_RIDGE = 1e20
/** The longest safe moves: of a log size or log q, of log σ, and of ρ. */
const LOG_SIZE_STEP = 2
const LOG_SIGMA_STEP = 1
const RHO_STEP = 0.5
/** Above this τ may at most halve in a step, or it could leap an inner peak and land on the bound. */
const CAREFUL_TAU = 0.01

/** The outer Newton decrement is twice the gain; the inner one is held to a tenth of it. */
export const INNER_DECREMENT_PER_GAIN = 0.2

type Evaluate = SeededProblem['evaluate']

/** A likelihood as the quasi-Newton method sees it, seeded by the Hessian of the joint density. */
export class LikelihoodProblem implements SeededProblem {
  private isExact = false
  /** Far from a peak, Gauss-Newton's is the safer first seed. */
  trustsExactSeed = false
  /** Phase I holds ε and the variances, so its seed can leave them out. */
  isPhaseOne = false

  /** A parameter is held by giving it equal bounds. One that is `passive` follows the rest instead. */
  constructor(
    private readonly likelihood: Likelihood,
    readonly evaluate: Evaluate,
    readonly lower: Float64Array,
    readonly upper: Float64Array,
    private readonly passive: boolean[],
    private readonly variableOf = likelihood.map.variableOf,
  ) {}

  accuracy(): number {
    return this.likelihood.kernel.decrementAtMode() / INNER_DECREMENT_PER_GAIN
  }

  reseed(): void {
    this.isExact = this.trustsExactSeed
    this.trustsExactSeed = true
    this.assembleSeed()
  }

  private assembleSeed(): void {
    this.likelihood.kernel.assembleSeed(Number(this.isExact), Number(this.isPhaseOne))
  }

  factorSeed(gradient: Float64Array, held: Uint8Array): void {
    const { kernel, seedDamping } = this.likelihood
    for (let ridge = LEAST_RIDGE; ridge < MOST_RIDGE;) {
      for (let slot = 0; slot < held.length; slot++) {
        const variable = this.variableOf[slot]
        const isPinned = held[slot] === 1 && !this.passive[slot]
        seedDamping[variable] = isPinned ? PIN : ridge + this.damping(variable, gradient[slot])
      }
      if (kernel.factorSeed(seedDamping.byteOffset)) return
      if (this.isExact) {
        this.isExact = false
        this.assembleSeed()
      } else ridge *= 100
    }
  }

  solveSeed(vector: Float64Array): void {
    const { kernel, seedGradient, seedStep } = this.likelihood
    const { variableOf } = this
    for (let slot = 0; slot < vector.length; slot++) seedGradient[variableOf[slot]] = -vector[slot]
    kernel.solveSeed(seedGradient.byteOffset, seedStep.byteOffset)
    for (let slot = 0; slot < vector.length; slot++) vector[slot] = seedStep[variableOf[slot]]
  }

  longestStep(x: Float64Array, direction: Float64Array): number {
    const { variableOf } = this
    let longest = Infinity
    for (let slot = 0; slot < x.length; slot++) {
      const move = direction[slot]
      const most = this.longestMove(variableOf[slot], x[slot], move)
      if (most < longest * Math.abs(move)) longest = most / Math.abs(move)
    }
    return longest
  }

  private longestMove(variable: number, value: number, move: number): number {
    const { at, hasCatch } = this.likelihood.design
    if (variable >= at.logQ) return hasCatch ? LOG_SIZE_STEP : Infinity
    if (variable >= at.logSigma && variable < at.omegaSquared) return LOG_SIGMA_STEP
    if (variable === at.rho) return RHO_STEP
    if (variable === at.tauSquared && move < 0 && value > CAREFUL_TAU ** 2) return 0.75 * value
    return Infinity
  }

  /** Survivors and ρ can lie on flat tails, where an undamped step would dwarf all the others. */
  private damping(variable: number, slope: number): number {
    const { at, hasCatch } = this.likelihood.design
    if (variable === at.rho) return Math.abs(slope) / RHO_STEP
    return variable >= at.logSize && hasCatch ? Math.abs(slope) / LOG_SIZE_STEP : 0
  }
}
