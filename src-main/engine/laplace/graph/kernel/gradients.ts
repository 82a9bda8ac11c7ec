import { clear, integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'
import { Nodes } from './nodes'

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
  /** For each edge in turn, and each entry of its source and then of its scale: the entry that it adds to. */
  target: Integers
  private nodes: Nodes
  private from: i32
  private to: i32

  constructor(nodes: Nodes, from: i32, to: i32) {
    const first = integers(nodes.count + 1, 0)
    const variable = new Array<i32>()
    const target = new Array<i32>()
    const entryOf = integers(to - from, -1)
    for (let k = 0; k < nodes.count; k++) {
      if (k >= from && k < to) variable.push(k - from)
      for (let e = nodes.firstEdge[k]; e < nodes.firstEdge[k + 1]; e++) {
        for (let side = 0; side < 2; side++) {
          const j = side == 0 ? nodes.source[e] : nodes.scale[e]
          for (let p = first[j]; p < first[j + 1]; p++) {
            if (entryOf[variable[p]] < first[k]) entryOf[variable[p]] = variable.push(variable[p]) - 1
            target.push(entryOf[variable[p]])
          }
        }
      }
      first[k + 1] = variable.length
    }
    this.first = first
    this.variable = StaticArray.fromArray(variable)
    this.target = StaticArray.fromArray(target)
    this.entries = vector(variable.length)
    this.nodes = nodes
    this.from = from
    this.to = to
  }

  /** The chain rule, at the nodes' present values. */
  update(): void {
    const nodes = this.nodes
    const first = this.first
    const entries = this.entries
    const target = this.target
    const source = nodes.source
    const weight = nodes.weight
    const slope = nodes.slope
    const isOfParameters = this.from > 0
    clear(entries)
    entries.fill(1, 0, this.to - this.from)
    for (let e = 0, next = 0; e < source.length; e++) {
      const j = source[e]
      const factor = weight[e] * slope[j]
      for (let p = first[j], end = first[j + 1]; p < end; p++, next++)
        entries[target[next]] += factor * entries[p]
      if (!isOfParameters) continue
      const s = nodes.scale[e]
      for (let p = first[s]; p < first[s + 1]; p++, next++)
        entries[target[next]] += nodes.coefficient[e] * nodes.value[j] * slope[s] * entries[p]
    }
  }

  /** The change in node k's z for this change in the variables. */
  along(k: i32, move: Vector): f64 {
    let sum: f64 = 0
    for (let p = this.first[k]; p < this.first[k + 1]; p++) sum += this.entries[p] * move[this.variable[p]]
    return sum
  }
}
