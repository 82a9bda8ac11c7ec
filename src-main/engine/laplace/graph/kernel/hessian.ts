import { clear, copy, integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'
import { TiledEnvelope } from '../../../numerics/banded/tiled-envelope'
import { Gradients } from './gradients'
import { Nodes } from './nodes'
import { Normals } from './normals'
import { UnorderedProducts } from './products'

/** The states that meet in a block, a curved node or a reported one must meet in the envelope too. */
function firstColumnsOf(nodes: Nodes, normals: Normals, gradients: Gradients): Integers {
  const first = integers(nodes.stateCount, 0)
  for (let i = 0; i < first.length; i++) first[i] = i
  for (let k = nodes.firstRandom; k < nodes.count; k++) join(first, gradients, k, k + 1)
  for (let b = 0; b < normals.firstNode.length; b++) {
    const node = normals.firstNode[b]
    join(first, gradients, node, node + normals.size[normals.covarianceOf[b]])
  }
  return first
}

function join(first: Integers, gradients: Gradients, fromNode: i32, toNode: i32): void {
  const variable = gradients.variable
  let least = first.length
  for (let p = gradients.first[fromNode]; p < gradients.first[toNode]; p++) least = min(least, variable[p])
  for (let p = gradients.first[fromNode]; p < gradients.first[toNode]; p++)
    first[variable[p]] = min(first[variable[p]], least)
}

/** One of the two sums that make H, as the steps WJ += J × W and H += J × WJ. */
class Term {
  weigh: UnorderedProducts = new UnorderedProducts()
  sum: UnorderedProducts = new UnorderedProducts()
}

/**
 * H = Σ J'WJ + Σ (∂F/∂y) φ'' ∇z ∇z', whose first sum alone is Gauss-Newton's. A curved node is taken as one more block
 * of one row. Lists of products make H, and the same lists run in reverse give the derivatives of tr(SH).
 */
export class Hessian {
  firstColumns: Integers
  matrix: TiledEnvelope
  /** The covariances' precisions, and then (∂F/∂y) φ'' for each curved node. */
  private weights: Vector
  /** WJ for each block, as far as it is needed. */
  private weighted: Vector = vector(0)
  private weightedAdjoint: Vector = vector(0)
  private weightedCount: i32 = 0
  private gaussNewton: Term = new Term()
  private ofCurves: Term = new Term()
  /** While a block is written out: its states, and by state its place among them and how many rows have it. */
  private states: Integers
  private placeOf: Integers
  private rowCount: Integers
  /** By row of that block: the first place that it needs of WJ, and where WJ would have place 0. */
  private leastPlace: Integers
  private weightedAt: Integers

  constructor(
    private nodes: Nodes,
    private normals: Normals,
    private gradients: Gradients,
  ) {
    const firstColumns = firstColumnsOf(nodes, normals, gradients)
    this.firstColumns = firstColumns
    this.matrix = new TiledEnvelope(firstColumns)
    this.weights = vector(normals.precision.length + nodes.curved.length)
    this.states = integers(nodes.stateCount, 0)
    this.placeOf = integers(nodes.stateCount, 0)
    this.rowCount = integers(nodes.stateCount, 0)
    this.leastPlace = integers(normals.largest, 0)
    this.weightedAt = integers(normals.largest, 0)
    for (let b = 0; b < normals.firstNode.length; b++) {
      const c = normals.covarianceOf[b]
      this.addBlock(this.gaussNewton, normals.firstNode[b], normals.size[c], normals.start[c])
    }
    for (let c = 0; c < nodes.curved.length; c++)
      this.addBlock(this.ofCurves, nodes.curved[c], 1, normals.precision.length + c)
    this.weighted = vector(this.weightedCount)
    this.weightedAdjoint = vector(this.weightedCount)
  }

  /** Writes out J'WJ for the n nodes from `firstNode` on, whose W is kept from `firstWeight` on. */
  private addBlock(term: Term, firstNode: i32, n: i32, firstWeight: i32): void {
    const first = this.gradients.first
    const variable = this.gradients.variable
    const placeOf = this.placeOf
    const count = this.placeStates(first[firstNode], first[firstNode + n])
    for (let i = 0; i < n; i++) {
      const row = firstNode + i
      // H is symmetric, so each of this row's states meets only those from its own place on.
      let least = count
      for (let p = first[row]; p < first[row + 1]; p++) least = min(least, placeOf[variable[p]])
      this.leastPlace[i] = least
      this.weightedAt[i] = this.weightedCount - least
      this.weightedCount += count - least
    }
    for (let j = 0; j < n; j++) {
      for (let p = first[firstNode + j]; p < first[firstNode + j + 1]; p++) {
        const own = placeOf[variable[p]]
        for (let i = 0; i < n; i++)
          if (own >= this.leastPlace[i]) term.weigh.add(this.weightedAt[i] + own, p, firstWeight + j * n + i)
        for (let place = own; place < count; place++)
          term.sum.add(this.matrix.position(variable[p], this.states[place]), p, this.weightedAt[j] + place)
      }
    }
  }

  /** Lists the states of these entries. Those in several rows go last, so that each meets a lone one in one step. */
  private placeStates(from: i32, to: i32): i32 {
    const variable = this.gradients.variable
    const rowCount = this.rowCount
    for (let p = from; p < to; p++) rowCount[variable[p]]++
    let count = 0
    for (let pass = 0; pass < 2; pass++) {
      for (let p = from; p < to; p++) {
        const state = variable[p]
        if (rowCount[state] == 0 || (pass == 0 && rowCount[state] > 1)) continue
        rowCount[state] = 0
        this.placeOf[state] = count
        this.states[count++] = state
      }
    }
    return count
  }

  /** `adjoint` is ∂F/∂y by node. False unless the Hessian, or Gauss-Newton's if not `exact`, is positive definite. */
  factor(adjoint: Vector, exact: bool): bool {
    const weights = this.weights
    const curved = this.nodes.curved
    const curvature = this.nodes.curvature
    copy(weights, this.normals.precision)
    for (let c = 0, at = this.normals.precision.length; c < curved.length; c++)
      weights[at + c] = adjoint[curved[c]] * curvature[curved[c]]
    this.gradients.update()
    clear(this.weighted)
    this.matrix.clear()
    this.assemble(this.gaussNewton)
    if (exact) this.assemble(this.ofCurves)
    return this.matrix.factor()
  }

  private assemble(term: Term): void {
    term.weigh.run(this.weighted, this.gradients.entries, this.weights)
    term.sum.run(this.matrix.entries, this.gradients.entries, this.weighted)
  }

  /** Once a precision has doubled since `factor`, a step by that factor would overshoot as far as it began. */
  stillFits(): bool {
    const normals = this.normals
    for (let c = 0; c < normals.size.length; c++) {
      for (let at = normals.start[c]; at < normals.start[c + 1]; at += normals.size[c] + 1) {
        const ratio = normals.precision[at] / this.weights[at]
        if (!(ratio < 2 && ratio > 0.5)) return false
      }
    }
    return true
  }

  /**
   * The slopes of ½ tr(SH) in the gradients' entries and in the weights. S comes with its diagonal halved, since each
   * entry below the diagonal stands for two.
   */
  differentiate(S: Vector, entryAdjoint: Vector, weightAdjoint: Vector): void {
    const entries = this.gradients.entries
    clear(entryAdjoint)
    clear(weightAdjoint)
    clear(this.weightedAdjoint)
    for (let pass = 0; pass < 2; pass++) {
      const term = pass == 0 ? this.gaussNewton : this.ofCurves
      term.sum.runBack(S, entries, entryAdjoint, this.weighted, this.weightedAdjoint)
      term.weigh.runBack(this.weightedAdjoint, entries, entryAdjoint, this.weights, weightAdjoint)
    }
  }
}
