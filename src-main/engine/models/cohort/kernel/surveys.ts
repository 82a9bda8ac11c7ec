import {
  address,
  clear,
  dot,
  Integers,
  LOG_TWO_PI,
  sumOfLogs,
  total,
  vector,
  Vector,
} from '../../../numerics/banded/arrays'
import { Variables } from './variables'

/** y ← scale × x - shift, from `start` up to `end`. */
function scaleAndShift(y: Vector, scale: f64, x: Vector, shift: f64, start: i32, end: i32): void {
  let target = address(y, start)
  for (let at = address(x, start), last = address(x, end - 1); at < last; at += 16, target += 16) {
    v128.store(target, f64x2.sub(f64x2.mul(f64x2.splat(scale), v128.load(at)), f64x2.splat(shift)))
  }
  if ((end - start) & 1) y[end - 1] = scale * x[end - 1] - shift
}

/**
 * The survey indices (2), sorted by survey and year. Index o has the mean
 *
 *     log q + weight[o] n[node[o]] + (1 - weight[o]) n[node[o] - 1]
 *
 * A group is the k indices of one survey and year that share a year effect. Integrating that effect out leaves
 * them the precision W = (I - c11ᵀ) / σ², with c = ω² / (σ² + kω²).
 */
export class Surveys {
  variables: Variables
  count: i32
  /** By survey, with one more for the end: its first index, its first group and its first log q. */
  firstIndex: Integers
  firstGroup: Integers
  firstLogQ: Integers
  /** By group: its indices, from start up to end. */
  groupStart: Integers
  groupEnd: Integers
  node: Integers
  weight: Vector
  logQ: Integers
  logIndex: Vector

  /** The mean less the log index. */
  residual: Vector
  /** 1 / σ² by survey. */
  precision: Vector
  /** c by group. */
  shrinkage: Vector
  /** The I / σ² part of W, summed onto each node (D) and onto each node with the one before (O). */
  nodeWeight: Vector
  neighbourWeight: Vector
  /** The terms of -log density that the residuals do not enter. */
  constant: f64 = 0
  /** (σ² + kω²) / σ² by group. */
  private inflation: Vector
  /** Whether every weight is 1, as for surveys on 1 January. */
  private isOnNodes: bool = true

  constructor(
    variables: Variables,
    firstIndex: Integers,
    firstGroup: Integers,
    firstLogQ: Integers,
    groupStart: Integers,
    groupEnd: Integers,
    node: Integers,
    weight: Vector,
    logQ: Integers,
    logIndex: Vector,
    nodeCount: i32,
  ) {
    this.variables = variables
    this.count = firstIndex.length - 1
    this.firstIndex = firstIndex
    this.firstGroup = firstGroup
    this.firstLogQ = firstLogQ
    this.groupStart = groupStart
    this.groupEnd = groupEnd
    this.node = node
    this.weight = weight
    this.logQ = logQ
    this.logIndex = logIndex
    this.residual = vector(node.length)
    this.precision = vector(firstIndex.length - 1)
    this.shrinkage = vector(groupStart.length)
    this.inflation = vector(groupStart.length)
    this.nodeWeight = vector(nodeCount)
    this.neighbourWeight = vector(nodeCount)
    for (let o = 0; o < weight.length; o++) if (weight[o] != 1) this.isOnNodes = false
  }

  indexCount(survey: i32): i32 {
    return this.firstIndex[survey + 1] - this.firstIndex[survey]
  }

  readVariances(): void {
    const variables = this.variables
    const node = this.node
    const weight = this.weight
    const D = this.nodeWeight
    const O = this.neighbourWeight
    clear(D)
    clear(O)
    this.constant = 0
    for (let survey = 0; survey < this.count; survey++) {
      const logSigma = variables.values[variables.firstLogSigma + survey]
      const precision = Math.exp(-2 * logSigma)
      const varianceRatio = variables.values[variables.firstOmegaSquared + survey] * precision
      this.precision[survey] = precision
      this.constant += f64(this.indexCount(survey)) * (logSigma + 0.5 * LOG_TWO_PI)
      for (let group = this.firstGroup[survey]; group < this.firstGroup[survey + 1]; group++) {
        this.inflation[group] = 1 + f64(this.groupEnd[group] - this.groupStart[group]) * varianceRatio
        this.shrinkage[group] = varianceRatio / this.inflation[group]
      }
      for (let o = this.firstIndex[survey], end = this.firstIndex[survey + 1]; o < end; o++) {
        const here = weight[o]
        const before = 1 - here
        D[node[o]] += precision * here * here
        if (before == 0) continue
        D[node[o] - 1] += precision * before * before
        O[node[o]] += precision * here * before
      }
    }
    this.constant += 0.5 * sumOfLogs(this.inflation, this.inflation.length)
  }

  /** A survey's means, given n by node and log q by variable. Being linear, it also maps their changes. */
  observe(survey: i32, byNode: Vector, byVariable: Vector, means: Vector): void {
    const node = this.node
    const weight = this.weight
    const logQ = this.logQ
    const start = this.firstIndex[survey]
    const end = this.firstIndex[survey + 1]
    if (this.isOnNodes) {
      for (let o = start; o < end; o++) means[o] = byVariable[logQ[o]] + byNode[node[o]]
      return
    }
    for (let o = start; o < end; o++) {
      const before = byNode[node[o] - 1]
      means[o] = byVariable[logQ[o]] + before + weight[o] * (byNode[node[o]] - before)
    }
  }

  /** The transpose of `observe`. */
  scatter(survey: i32, byIndex: Vector, byNode: Vector, byVariable: Vector): void {
    const node = this.node
    const weight = this.weight
    const logQ = this.logQ
    const start = this.firstIndex[survey]
    const end = this.firstIndex[survey + 1]
    // Adding to one place in memory again and again is slow, so a survey's only q is summed apart.
    const hasOneQ = this.firstLogQ[survey + 1] - this.firstLogQ[survey] == 1
    if (this.isOnNodes) {
      for (let o = start; o < end; o++) byNode[node[o]] += byIndex[o]
    } else {
      for (let o = start; o < end; o++) {
        const slope = byIndex[o]
        const here = weight[o] * slope
        const before = address(byNode, node[o] - 1)
        store<f64>(before, load<f64>(before) + (slope - here))
        store<f64>(before, load<f64>(before, 8) + here, 8)
      }
    }
    if (hasOneQ) byVariable[logQ[start]] += total(byIndex, start, end - start)
    else for (let o = start; o < end; o++) byVariable[logQ[o]] += byIndex[o]
  }

  /** weighted ← Wx, over one survey's indices. */
  weigh(survey: i32, x: Vector, weighted: Vector): void {
    const precision = this.precision[survey]
    const end = this.firstIndex[survey + 1]
    // A survey's groups cover all its indices, or it has none.
    if (this.firstGroup[survey] == this.firstGroup[survey + 1])
      scaleAndShift(weighted, precision, x, 0, this.firstIndex[survey], end)
    for (let group = this.firstGroup[survey]; group < this.firstGroup[survey + 1]; group++) {
      const shared = precision * this.shrinkage[group] * this.groupSum(group, x)
      scaleAndShift(weighted, precision, x, shared, this.groupStart[group], this.groupEnd[group])
    }
  }

  groupSum(group: i32, x: Vector): f64 {
    return total(x, this.groupStart[group], this.groupEnd[group] - this.groupStart[group])
  }

  dot(survey: i32, x: Vector, y: Vector): f64 {
    const start = this.firstIndex[survey]
    return dot(x, start, y, start, this.indexCount(survey))
  }

  /** column ← 1 at the indices that have this log q, and 0 at the rest of its survey's. */
  fillIndicator(survey: i32, variable: i32, column: Vector): void {
    const logQ = this.logQ
    for (let o = this.firstIndex[survey], end = this.firstIndex[survey + 1]; o < end; o++) {
      column[o] = f64(logQ[o] == variable)
    }
  }

  /** The slopes in log σ and ω², given E Σ residual² by survey and E (Σ residual)² by group. */
  setVarianceSlopes(squares: Vector, squaredSums: Vector, gradient: Vector): void {
    for (let survey = 0; survey < this.count; survey++) {
      const precision = this.precision[survey]
      let logSigmaSlope = f64(this.indexCount(survey)) - precision * squares[survey]
      let omegaSquaredSlope: f64 = 0
      for (let group = this.firstGroup[survey]; group < this.firstGroup[survey + 1]; group++) {
        const k = f64(this.groupEnd[group] - this.groupStart[group])
        const kept = 1 / this.inflation[group]
        const scaledSum = precision * squaredSums[group]
        logSigmaSlope += (scaledSum * (1 - kept * kept)) / k + kept - 1
        omegaSquaredSlope += 0.5 * precision * kept * (k - kept * scaledSum)
      }
      gradient[this.variables.firstLogSigma + survey] = logSigmaSlope
      gradient[this.variables.firstOmegaSquared + survey] = omegaSquaredSlope
    }
  }
}
