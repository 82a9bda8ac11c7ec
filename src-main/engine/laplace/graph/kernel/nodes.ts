import { Integers, vector, Vector } from '../../../numerics/banded/arrays'

/** In the order of `FUNCTIONS` in ../builder.ts. */
const IDENTITY = 0
const EXP = 1
const LOG = 2

/** Below this the closed forms of `logMeanExp` lose digits, and its series is exact to rounding error. */
const SERIES_BELOW: f64 = 0.1

/**
 * A model's equations. Node k has the value y = φ(z), where z is its offset plus a weighted sum of earlier nodes.
 * The states come first, then the parameters, the nodes that depend on parameters alone, of which the first is 1, and
 * the rest. Those from `usedCount` on are only reported, so a search leaves them out.
 * An edge's weight is its coefficient times the value of its `scale` node, which never depends on a state.
 */
export class Nodes {
  count: i32
  weight: Vector
  value: Vector
  /** The first three derivatives of φ at z. */
  slope: Vector
  curvature: Vector
  third: Vector
  /** The density's nodes that depend on states, and whose φ is not the identity. */
  curved: Integers
  /** The edges of nodes that depend on states whose scale is not 1, and those nodes. No other weight of theirs changes. */
  scaledEdges: Integers
  scaledNodes: Integers

  constructor(
    public stateCount: i32,
    public variableCount: i32,
    public firstRandom: i32,
    public usedCount: i32,
    public functionOf: Integers,
    public offset: Vector,
    /** Node k has the edges from firstEdge[k] to just before firstEdge[k + 1]. */
    public firstEdge: Integers,
    public source: Integers,
    public scale: Integers,
    public coefficient: Vector,
  ) {
    const count = functionOf.length
    const curved = new Array<i32>()
    const scaledEdges = new Array<i32>()
    const scaledNodes = new Array<i32>()
    for (let k = firstRandom; k < count; k++) {
      if (k < usedCount && functionOf[k] != IDENTITY) curved.push(k)
      for (let e = firstEdge[k]; e < firstEdge[k + 1]; e++) {
        if (scale[e] == variableCount) continue
        scaledEdges.push(e)
        scaledNodes.push(k)
      }
    }
    this.curved = StaticArray.fromArray(curved)
    this.scaledEdges = StaticArray.fromArray(scaledEdges)
    this.scaledNodes = StaticArray.fromArray(scaledNodes)
    this.count = count
    this.weight = coefficient.slice<Vector>()
    this.value = vector(count)
    this.slope = vector(count).fill(1)
    this.curvature = vector(count)
    this.third = vector(count)
  }

  /** Evaluates all that depends on the parameters alone. */
  prepare(): void {
    const firstEdge = this.firstEdge
    for (let k = this.variableCount; k < this.firstRandom; k++) {
      for (let e = firstEdge[k]; e < firstEdge[k + 1]; e++) this.weigh(e)
      this.evaluate(k, k + 1)
    }
    for (let s = 0; s < this.scaledEdges.length; s++) this.weigh(this.scaledEdges[s])
  }

  private weigh(e: i32): void {
    this.weight[e] = this.coefficient[e] * this.value[this.scale[e]]
  }

  evaluate(from: i32, to: i32): void {
    const firstEdge = this.firstEdge
    const source = this.source
    const weight = this.weight
    const value = this.value
    const offset = this.offset
    const functionOf = this.functionOf
    for (let k = from; k < to; k++) {
      let z = offset[k]
      for (let e = firstEdge[k], end = firstEdge[k + 1]; e < end; e++) z += weight[e] * value[source[e]]
      if (functionOf[k] == IDENTITY) value[k] = z
      else this.apply(k, z)
    }
  }

  private apply(k: i32, z: f64): void {
    if (this.functionOf[k] == EXP) {
      const y = Math.exp(z)
      this.set(k, y, y, y, y)
    } else if (this.functionOf[k] == LOG) {
      const r = 1 / z
      this.set(k, Math.log(z), r, -r * r, 2 * r * r * r)
    } else this.logMeanExp(k, z)
  }

  /** log((1 - e^-z) / z): the log of the mean of e^-s as s runs from 0 to z. */
  private logMeanExp(k: i32, z: f64): void {
    if (abs(z) < SERIES_BELOW) {
      const s = z * z
      this.set(
        k,
        -z / 2 + s * (1.0 / 24 - s * (1.0 / 2880 - s * (1.0 / 181440 - s / 9676800))),
        -0.5 + z * (1.0 / 12 - s * (1.0 / 720 - s * (1.0 / 30240 - s / 1209600))),
        1.0 / 12 - s * (1.0 / 240 - s * (1.0 / 6048 - s / 172800)),
        -z * (1.0 / 120 - s * (1.0 / 1512 - s / 28800)),
      )
      return
    }
    const b = 1 / (Math.exp(z) - 1)
    const r = 1 / z
    this.set(k, -Math.log(z * (1 + b)), b - r, r * r - b * (1 + b), b * (1 + b) * (1 + 2 * b) - 2 * r * r * r)
  }

  private set(k: i32, value: f64, slope: f64, curvature: f64, third: f64): void {
    this.value[k] = value
    this.slope[k] = slope
    this.curvature[k] = curvature
    this.third[k] = third
  }

  /** Carries each node's adjoint back to its sources, for the nodes that depend on states. */
  sweepBack(adjoint: Vector): void {
    const firstEdge = this.firstEdge
    const source = this.source
    const weight = this.weight
    const slope = this.slope
    for (let k = this.usedCount - 1, first = this.firstRandom; k >= first; k--) {
      const inner = adjoint[k] * slope[k]
      for (let e = firstEdge[k], end = firstEdge[k + 1]; e < end; e++) adjoint[source[e]] += weight[e] * inner
    }
  }
}
