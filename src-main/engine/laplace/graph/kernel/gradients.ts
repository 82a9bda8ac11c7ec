import { copy, integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'
import { Nodes } from './nodes'
import { Products } from './products'

/**
 * The gradient of every node's z with respect to one range of variables: the states, or the parameters.
 * Each is short, and where it is not 0 is worked out once.
 */
export class Gradients {
  /** Node k has the entries from first[k] to just before first[k + 1]. */
  first: Integers
  /** By entry: its variable, counted from the start of the range. */
  variable: Integers
  entries: Vector
  /** A factor is the slope of a node's z in the z of an edge's source, or of its scale. Only those in use are kept. */
  factors: Vector
  /** By factor: its edge e, or ~e if it is for the scale. */
  edgeOf: Integers
  /** The chain rule: a node's entries += factor × an earlier node's. */
  chain: Products
  /** How many of the factors, and of the chain's steps, the density needs. The rest are for reported nodes. */
  usedFactors: i32
  usedSteps: i32
  private nodes: Nodes
  /** By entry: its part that never changes, from the edges that come straight from a variable and have no scale. */
  private constants: Vector

  constructor(nodes: Nodes, from: i32, to: i32) {
    const first = integers(nodes.count + 1, 0)
    const variable = new Array<i32>()
    const constants = new Array<f64>()
    const edgeOf = new Array<i32>()
    const chain = new Products()
    const entryOf = integers(to - from, -1)
    let usedFactors = 0
    let usedSteps = 0
    for (let k = 0; k < nodes.count; k++) {
      if (k >= from && k < to) {
        variable.push(k - from)
        constants.push(1)
      }
      for (let e = nodes.firstEdge[k]; e < nodes.firstEdge[k + 1]; e++) {
        for (let side = 0; side < 2; side++) {
          const j = side == 0 ? nodes.source[e] : nodes.scale[e]
          if (first[j] == first[j + 1]) continue
          const isConstant = j < nodes.variableCount && nodes.scale[e] == nodes.variableCount
          const factor = isConstant ? -1 : edgeOf.push(side == 0 ? e : ~e) - 1
          for (let p = first[j]; p < first[j + 1]; p++) {
            if (entryOf[variable[p]] < first[k]) {
              entryOf[variable[p]] = variable.push(variable[p]) - 1
              constants.push(0)
            }
            if (isConstant) constants[entryOf[variable[p]]] += nodes.coefficient[e]
            else chain.add(entryOf[variable[p]], factor, p)
          }
        }
      }
      first[k + 1] = variable.length
      if (k >= nodes.usedCount) continue
      usedFactors = edgeOf.length
      usedSteps = chain.count
    }
    this.first = first
    this.variable = StaticArray.fromArray(variable)
    this.entries = vector(variable.length)
    this.factors = vector(edgeOf.length)
    this.edgeOf = StaticArray.fromArray(edgeOf)
    this.chain = chain
    this.usedFactors = usedFactors
    this.usedSteps = usedSteps
    this.nodes = nodes
    this.constants = StaticArray.fromArray(constants)
  }

  /** At the nodes' present values. */
  update(withReported: bool = false): void {
    const nodes = this.nodes
    const factors = this.factors
    const edgeOf = this.edgeOf
    const source = nodes.source
    const weight = nodes.weight
    const slope = nodes.slope
    for (let f = 0, count = withReported ? factors.length : this.usedFactors; f < count; f++) {
      const e = edgeOf[f]
      if (e >= 0) factors[f] = weight[e] * slope[source[e]]
      else factors[f] = nodes.coefficient[~e] * nodes.value[source[~e]] * slope[nodes.scale[~e]]
    }
    copy(this.entries, this.constants)
    this.chain.run(this.entries, factors, this.entries, withReported ? this.chain.count : this.usedSteps)
  }

  /** The change in node k's z for this change in the variables. */
  along(k: i32, move: Vector): f64 {
    const entries = this.entries
    const variable = this.variable
    let sum: f64 = 0
    for (let p = this.first[k], end = this.first[k + 1]; p < end; p++) sum += entries[p] * move[variable[p]]
    return sum
  }
}
