import { address, integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'
import { takeLogarithms } from './logarithms'

const MIN_NUMBER: f64 = 1e-150

function sortSteps(anchor: Integers, source: Integers, yearCount: i32): Integers {
  const next = integers(yearCount + 1, 0)
  for (let i = 1; i < anchor.length; i++) if (anchor[i] != i) next[source[i] + 1] += 1
  for (let t = 0; t < yearCount; t++) next[t + 1] += next[t]
  const steps = integers(next[yearCount], 0)
  for (let i = anchor.length - 1; i > 0; i--) {
    if (anchor[i] == i) continue
    steps[next[source[i]]] = i
    next[source[i]] += 1
  }
  return steps
}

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
  /** Whether to take the logarithms two at a time, which rounds them differently. */
  pairsLogarithms: bool = false

  logN: Vector
  /** ∂n[i]/∂n[i-1] */
  p: Vector
  /** ∂n[i]/∂z = γ + δp */
  a: Vector
  /** ∂p/∂y = p(1 - p) */
  h: Vector
  /** The nodes that are not anchors, by year, and within a year from the last chain to the first. */
  stepsByYear: Integers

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
    this.nodeCount = nodeCount
    this.gamma = gamma
    this.delta = delta
    this.anchor = anchor
    this.source = source
    this.signedCatch = signedCatch
    this.knownMortality = knownMortality
    this.logN = vector((nodeCount + 1) & ~1)
    this.p = vector(nodeCount)
    this.a = vector(nodeCount)
    this.h = vector(nodeCount)
    this.stepsByYear = sortSteps(anchor, source, yearCount)
    this.nodeFactors = vector(2 * nodeCount)
    this.yearFactors = vector(2 * yearCount)

    for (let i = 1; i < nodeCount; i++) {
      if (signedCatch[i] != 0) this.isLinear = false
      this.p[i] = anchor[i] == i ? 0 : 1
      this.a[i] = anchor[i] == i ? 1 : gamma + delta
    }
    if (!this.isLinear) this.exponentiate(knownMortality, this.nodeFactors)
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
    if (this.pairsLogarithms && this.projectNumbers(values)) return true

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
        p[i] = 1
        a[i] = gamma + delta
        h[i] = 0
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

  /** `project` with all the logarithms taken last. False if some N is not a positive number of ordinary size. */
  private projectNumbers(values: Vector): bool {
    const anchor = this.anchor
    const source = this.source
    const nodeFactors = this.nodeFactors
    const yearFactors = this.yearFactors
    const numbers = this.logN
    const gamma = this.gamma
    const delta = this.delta
    numbers[0] = 1
    numbers[numbers.length - 1] = 1
    let N: f64 = 0
    for (let i = 1, nodeCount = this.nodeCount; i < nodeCount; i++) {
      if (anchor[i] == i) N = Math.exp(values[source[i]])
      else {
        const factors = f64x2.mul(
          v128.load(address(nodeFactors, 2 * i)),
          v128.load(address(yearFactors, 2 * source[i])),
        )
        const expY = N * f64x2.extract_lane(factors, 0)
        const withCatch = expY + this.signedCatch[i]
        const share = expY / withCatch
        N = withCatch * f64x2.extract_lane(factors, 1)
        this.p[i] = share
        this.a[i] = gamma + delta * share
        this.h[i] = share * (1 - share)
      }
      if (!(N > MIN_NUMBER && N < 1 / MIN_NUMBER)) return false
      numbers[i] = N
    }
    takeLogarithms(numbers)
    return true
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
