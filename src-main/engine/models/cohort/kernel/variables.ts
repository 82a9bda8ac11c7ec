import { Integers, vector, Vector } from '../../../numerics/banded/arrays'

/**
 * Everything that the joint density depends on, in one vector:
 * ε by year | effects on mortality (M, then β) | τ² | ρ | log σ by survey | ω² by survey | log q | log sizes.
 */
export class Variables {
  count: i32
  yearCount: i32
  firstEffect: i32
  tauSquared: i32
  rho: i32
  firstLogSigma: i32
  firstOmegaSquared: i32
  firstLogQ: i32
  firstLogSize: i32
  /** -1 for a fixed parameter. Tied parameters share a slot. */
  slotOf: Integers
  values: Vector

  constructor(slotOf: Integers, blockStarts: Integers) {
    this.count = slotOf.length
    this.yearCount = blockStarts[0]
    this.firstEffect = blockStarts[0]
    this.tauSquared = blockStarts[2]
    this.rho = blockStarts[3]
    this.firstLogSigma = blockStarts[4]
    this.firstOmegaSquared = blockStarts[5]
    this.firstLogQ = blockStarts[6]
    this.firstLogSize = blockStarts[7]
    this.slotOf = slotOf
    this.values = vector(slotOf.length)
  }

  /** Whether it is τ², ρ, a log σ or an ω². */
  isVariance(variable: i32): bool {
    return variable >= this.tauSquared && variable < this.firstLogQ
  }
}
