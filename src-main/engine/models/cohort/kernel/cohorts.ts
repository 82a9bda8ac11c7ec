import { integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'

/**
 * Cohort dynamics (1), as chains of nodes that start at each cohort's anchor. With n = log N, the step into
 * node i is, for either anchor,
 *
 *     n[i] = γz + log(exp(y) + c),   y = n[i-1] + δz
 *
 * The chains lie end to end after an unused node 0. An anchor has p = h = 0 and a = 1, which cuts it off
 * from the node before, so that one loop sweeps them all. Years count in the chains' direction.
 */
export class Cohorts {
  /** Node 0 included. */
  nodeCount: i32
  gamma: f64
  delta: f64
  /** Each node's anchor. */
  anchor: Integers
  /** The variable that enters at each node: a log size at an anchor, else the year of its step. */
  source: Integers
  /** c: the catch, negative when the chain runs forward in time. */
  signedCatch: Vector
  knownMortality: Vector
  /** With no catch, n is linear in z and the derivatives never change. */
  isLinear: bool = true

  logN: Vector
  /** ∂n[i]/∂n[i-1] */
  p: Vector
  /** ∂n[i]/∂z = γ + δp */
  a: Vector
  /** ∂p/∂y = p(1 - p) */
  h: Vector
  /** J[i,k] = ∂n[i]/∂(the variable that enters at node k) is at jacobianOffset[i] + k. */
  jacobian: Vector
  jacobianOffset: Integers

  /** exp(δm) and exp(γm) by node, and the same for the rest of z by year: no exponential in the sweep. */
  private nodeFactors: Vector
  private yearFactors: Vector

  constructor(
    anchor: Integers,
    source: Integers,
    signedCatch: Vector,
    knownMortality: Vector,
    gamma: f64,
    delta: f64,
    yearCount: i32,
  ) {
    const nodeCount = anchor.length
    const jacobianOffset = integers(nodeCount, 0)
    let jacobianCount = 0
    for (let i = 0; i < nodeCount; i++) {
      jacobianOffset[i] = jacobianCount - anchor[i]
      jacobianCount += i - anchor[i] + 1
    }
    this.nodeCount = nodeCount
    this.gamma = gamma
    this.delta = delta
    this.anchor = anchor
    this.source = source
    this.signedCatch = signedCatch
    this.knownMortality = knownMortality
    this.logN = vector(nodeCount)
    this.p = vector(nodeCount)
    this.a = vector(nodeCount)
    this.h = vector(nodeCount)
    this.jacobian = vector(jacobianCount)
    this.jacobianOffset = jacobianOffset
    this.nodeFactors = vector(2 * nodeCount)
    this.yearFactors = vector(2 * yearCount)

    for (let i = 1; i < nodeCount; i++) {
      if (signedCatch[i] != 0) this.isLinear = false
      this.p[i] = anchor[i] == i ? 0 : 1
      this.a[i] = anchor[i] == i ? 1 : gamma + delta
    }
    if (this.isLinear) this.fillJacobian()
    else this.exponentiate(knownMortality, this.nodeFactors)
  }

  /** Runs every chain with z = m + shift[year]. False if a cohort is fished to nothing. */
  project(values: Vector, shift: Vector): bool {
    const anchor = this.anchor
    const source = this.source
    const signedCatch = this.signedCatch
    const knownMortality = this.knownMortality
    const nodeFactors = this.nodeFactors
    const yearFactors = this.yearFactors
    const logN = this.logN
    const p = this.p
    const a = this.a
    const h = this.h
    const gamma = this.gamma
    const delta = this.delta
    if (this.isLinear) return this.projectWithoutCatch(values, shift)
    this.exponentiate(shift, yearFactors)

    let N: f64 = 0
    for (let i = 1, nodeCount = this.nodeCount; i < nodeCount; i++) {
      const year = source[i]
      if (anchor[i] == i) {
        logN[i] = values[source[i]]
        N = Math.exp(logN[i])
        continue
      }
      const expY = N * nodeFactors[2 * i] * yearFactors[2 * year]
      const withCatch = expY + signedCatch[i]
      N = withCatch * nodeFactors[2 * i + 1] * yearFactors[2 * year + 1]
      if (signedCatch[i] == 0) {
        logN[i] = logN[i - 1] + (gamma + delta) * (knownMortality[i] + shift[year])
        continue
      }
      if (!(N > 0)) return false
      const share = expY / withCatch
      logN[i] = Math.log(N)
      p[i] = share
      a[i] = gamma + delta * share
      h[i] = share * (1 - share)
    }
    return true
  }

  fillJacobian(): void {
    const anchor = this.anchor
    const J = this.jacobian
    const offset = this.jacobianOffset
    const p = this.p
    const a = this.a
    for (let i = 1, nodeCount = this.nodeCount; i < nodeCount; i++) {
      const here = offset[i]
      const before = offset[i - 1]
      const share = p[i]
      for (let k = anchor[i]; k < i; k++) J[here + k] = share * J[before + k]
      J[here + i] = a[i]
    }
  }

  /** How each n moves when the variables move along `direction`. */
  pushForward(direction: Vector, change: Vector): void {
    const source = this.source
    const p = this.p
    const a = this.a
    let moved: f64 = 0
    for (let i = 1, nodeCount = this.nodeCount; i < nodeCount; i++) {
      moved = p[i] * moved + a[i] * direction[source[i]]
      change[i] = moved
    }
  }

  /**
   * The chain rule, in reverse. A function's direct slopes in n become its total ones (λ), in place, and its
   * slopes in the variables are added to `gradient`. `ySlope` holds any direct slopes in y.
   */
  pullBack(nodeSlope: Vector, ySlope: Vector, gradient: Vector): void {
    const source = this.source
    const p = this.p
    const a = this.a
    const delta = this.delta
    const anchor = this.anchor
    // Chain by chain, so that the processor can overlap them.
    for (let i = this.nodeCount - 1; i > 0;) {
      let carried: f64 = 0
      for (const first = anchor[i]; i >= first; i--) {
        const direct = nodeSlope[i]
        const share = p[i]
        const inY = ySlope[i]
        const lambda = direct + carried
        nodeSlope[i] = lambda
        gradient[source[i]] += a[i] * lambda + delta * inY
        carried = share * carried + (share * direct + inY)
      }
    }
  }

  /** Adds the slopes in y of a directional derivative: `change` comes from `pushForward`, λ from `pullBack`. */
  addCurvature(direction: Vector, change: Vector, lambda: Vector, ySlope: Vector): void {
    const source = this.source
    const h = this.h
    const delta = this.delta
    for (let i = 1, nodeCount = this.nodeCount; i < nodeCount; i++) {
      ySlope[i] += h[i] * lambda[i] * (change[i - 1] + delta * direction[source[i]])
    }
  }

  private projectWithoutCatch(values: Vector, shift: Vector): bool {
    const anchor = this.anchor
    const source = this.source
    const knownMortality = this.knownMortality
    const logN = this.logN
    const slope = this.gamma + this.delta
    let n: f64 = 0
    for (let i = 1, nodeCount = this.nodeCount; i < nodeCount; i++) {
      n = anchor[i] == i ? values[source[i]] : n + slope * (knownMortality[i] + shift[source[i]])
      logN[i] = n
    }
    return true
  }

  private exponentiate(z: Vector, factors: Vector): void {
    for (let k = 0; k < z.length; k++) {
      factors[2 * k] = Math.exp(this.delta * z[k])
      factors[2 * k + 1] = this.gamma == this.delta ? factors[2 * k] : Math.exp(this.gamma * z[k])
    }
  }
}
