/**
 * Residuals that are independent if the model is true. A graph that is linearised at its mode is a least-squares
 * problem in the states, with a row for each residual, and everything here is exact for that.
 */
import type { RandomStream } from '../../numerics/random'
import type { LoadedGraph } from './loaded-graph'
import { choleskyFactors } from './simulator'

/** Each state starts with a prior of this SD, which stands for a flat one. */
const DIFFUSE_SD = 1e7
/** An observation whose prediction is this many times as uncertain as itself has only that prior to go on. */
const UNPREDICTED = 1e3

/** One residual, in units of its SD, and freed of its correlation with the earlier ones of its block. */
interface Row {
  node: number
  value: number
  /** By state, from state `first` on. */
  slopes: Float64Array
  first: number
}

export interface OneStep {
  /** Observed less predicted, in SDs of the prediction's error. */
  residual: number
  /** False if nothing before it could predict it. Its residual is then 0. */
  isPredicted: boolean
}

export class LinearisedGraph {
  private readonly rows: Row[] = []
  private readonly observed = new Set<number>()

  /** Null if the point is infeasible. It holds until the graph's next evaluation. */
  static at(loaded: LoadedGraph, mode: Float64Array): LinearisedGraph | null {
    loaded.values.set(mode)
    const preconditioner = loaded.precondition()
    return preconditioner && new LinearisedGraph(loaded, (normals) => preconditioner.toMove(normals))
  }

  private constructor(
    private readonly loaded: LoadedGraph,
    private readonly toMove: (normals: Float64Array) => Float64Array,
  ) {
    const { graph, nodeValues } = loaded
    const { starts, states, slopes } = loaded.nodeGradients()
    const factorOf = choleskyFactors(loaded)
    for (const { first, covariance, states: drawn } of graph.drawn)
      if (!drawn) for (let k = 0; k < covariance.size; k++) this.observed.add(first.index + k)

    for (const { first: firstNode, covariance } of graph.blocks) {
      const met = states.subarray(starts[firstNode.index], starts[firstNode.index + covariance.size])
      if (met.length === 0) continue
      const first = Math.min(...met)
      const width = Math.max(...met) - first + 1
      const start = this.rows.length
      factorOf(covariance).forEach((weights, k) => {
        const node = firstNode.index + k
        const row = { node, first, value: nodeValues[node], slopes: new Float64Array(width) }
        for (let p = starts[node]; p < starts[node + 1]; p++) row.slopes[states[p] - first] = slopes[p]
        for (let j = 0; j < k; j++) {
          const earlier = this.rows[start + j]
          row.value -= weights[j] * earlier.value
          for (let s = 0; s < width; s++) row.slopes[s] -= weights[j] * earlier.slopes[s]
        }
        row.value /= weights[k]
        for (let s = 0; s < width; s++) row.slopes[s] /= weights[k]
        this.rows.push(row)
      })
    }
  }

  /**
   * By node: each observation given those before it in the graph. This is a square-root information filter. Givens
   * rotations fold each row into a triangular factor, and what is left of the row is its standardised innovation.
   * A row meets only the states of its own band, so the cost is linear in their number.
   */
  oneStepResiduals(): Map<number, OneStep> {
    const { rows, observed } = this
    const count = this.loaded.randomEffectCount
    // Whatever follows the last observation is a prior, which comes before them all.
    const end = rows.findLastIndex(({ node }) => observed.has(node)) + 1
    const ordered = [...rows.slice(end), ...rows.slice(0, end)]
    /** By state: its row of the factor, from the diagonal on. */
    const factor = Array.from({ length: count }, () => [1 / DIFFUSE_SD])
    const targets = new Float64Array(count)
    const work = new Float64Array(count)
    const found = new Map<number, OneStep>()
    for (const { node, value, slopes, first } of ordered) {
      work.set(slopes, first)
      let reach = first + slopes.length
      let left = -value
      let shrinkage = 1
      for (let state = first; state < reach; state++) {
        if (work[state] === 0) continue
        const own = factor[state]
        reach = Math.max(reach, state + own.length)
        while (own.length < reach - state) own.push(0)
        const length = Math.sqrt(own[0] ** 2 + work[state] ** 2)
        const [cosine, sine] = [own[0] / length, work[state] / length]
        for (let k = 0; k < own.length; k++) {
          const kept = own[k]
          own[k] = cosine * kept + sine * work[state + k]
          work[state + k] = cosine * work[state + k] - sine * kept
        }
        work[state] = 0
        const target = targets[state]
        targets[state] = cosine * target + sine * left
        left = cosine * left - sine * target
        shrinkage *= cosine
      }
      const isPredicted = shrinkage > 1 / UNPREDICTED
      if (observed.has(node)) found.set(node, { residual: isPredicted ? left : 0, isPredicted })
    }
    return found
  }

  /** One draw of the states given the data, less their mode. */
  drawDeviation(random: RandomStream): Float64Array {
    const count = this.loaded.randomEffectCount
    return this.toMove(Float64Array.from({ length: count }, () => random.normal())).slice(0, count)
  }

  /**
   * The residuals of the states at one draw, since those at the mode are shrunk. Each is the departure of a state from
   * its mean, and is listed under that state, which is its first term.
   */
  processResiduals(random: RandomStream): Map<number, number> {
    const { source, firstEdge } = this.loaded.graph.nodes
    const deviation = this.drawDeviation(random)
    return new Map(
      this.rows
        .filter(({ node }) => !this.observed.has(node))
        .map(({ node, value, slopes, first }) => [
          source[firstEdge[node]],
          slopes.reduce((total, slope, s) => total + slope * deviation[first + s], value),
        ]),
    )
  }
}
