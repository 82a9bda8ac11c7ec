import type { SeededProblem } from '../optimise/seeded-quasi-newton'
import type { LaplaceProblem } from './problem'

/** Adding this to the seed's diagonal holds a parameter still. */
export const PIN = 1e30
export const MIN_RIDGE = 1e-7
export const MAX_RIDGE = 1e20

/** The outer Newton decrement is twice the gain; the inner one is held to a tenth of it. */
export const INNER_DECREMENT_PER_GAIN = 0.2

/** The least gain that the last evaluation was accurate enough to show. */
export function accuracyOf({ kernel }: LaplaceProblem): number {
  return kernel.decrementAtMode() / INNER_DECREMENT_PER_GAIN
}

type Evaluate = SeededProblem['evaluate']

/** A likelihood as the quasi-Newton method sees it, seeded by the Hessian of the joint density. */
export class SeededLikelihood implements SeededProblem {
  private isExact = false
  /** Far from an optimum, the Gauss-Newton Hessian is a safer seed than the exact one. */
  trustsExactSeed = false
  /** Set while the random effects and their variances are held, so that the seed can leave them out. */
  withoutRandomEffects = false

  /** A parameter is held by giving it equal bounds. One that is `passive` follows the rest instead. */
  constructor(
    private readonly likelihood: LaplaceProblem,
    readonly evaluate: Evaluate,
    readonly lower: Float64Array,
    readonly upper: Float64Array,
    private readonly passive: boolean[],
    private readonly variableOf = likelihood.map.variableOf,
  ) {}

  accuracy(): number {
    return accuracyOf(this.likelihood)
  }

  reseed(): void {
    this.isExact = this.trustsExactSeed
    this.trustsExactSeed = true
    this.assembleSeed()
  }

  private assembleSeed(): void {
    this.likelihood.kernel.assembleSeed(Number(this.isExact), Number(this.withoutRandomEffects))
  }

  factorSeed(gradient: Float64Array, held: Uint8Array): void {
    const { kernel, hints, seedDamping } = this.likelihood
    for (let ridge = MIN_RIDGE; ridge < MAX_RIDGE;) {
      for (let slot = 0; slot < held.length; slot++) {
        const variable = this.variableOf[slot]
        const isPinned = held[slot] === 1 && !this.passive[slot]
        seedDamping[variable] = isPinned ? PIN : ridge + hints.damping(variable, gradient[slot])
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
    const { hints } = this.likelihood
    let longest = Infinity
    for (let slot = 0; slot < x.length; slot++) {
      const move = direction[slot]
      const most = hints.longestMove(variableOf[slot], x[slot], move)
      if (most < longest * Math.abs(move)) longest = most / Math.abs(move)
    }
    return longest
  }
}
