import { address, clear, integers, Integers, vector, Vector } from '../../../numerics/banded/arrays'
import { Envelope } from '../../../numerics/banded/envelope'
import { SIDE, subtractProduct, TILE_BYTES, TILE_ENTRIES } from '../../../numerics/banded/tile'
import { tilesFor } from '../../../numerics/banded/tiled-envelope'
import { Gradients } from './gradients'
import { Joint } from './joint'
import { UnorderedProducts } from './products'

/**
 * The average information of the parameters (Gilmour, Thompson and Cullis, 1995), which seeds the outer search.
 * It is D'WD - B'H⁻¹B with B = J'WD. A column of D is the residuals' slope in a parameter, less Σ̇We / √2 where
 * the parameter moves their covariance Σ.
 */
export class Information {
  /** The whole matrix, by row. */
  entries: Vector
  /** By parameter, for one that moves covariances only: ½ (We)'Σ̇We, which is what the residuals add to its score. */
  variationFound: Vector
  private joint: Joint
  private gradients: Gradients
  private count: i32
  private matrix: Envelope
  private solution: Vector
  /** B', as a panel for each four parameters; and the first tile of each panel that is not 0. */
  private panels: Vector
  private firstTile: Integers
  private tile: Vector = vector(TILE_ENTRIES)
  /** By node: -We / √2. Node 0 is no residual, and holds 1. */
  private multipliers: Vector
  /** The entries of D that are not 0, and WD, block by block. */
  private slopes: Vector = vector(0)
  private weighted: Vector = vector(0)
  private slopeCount: i32 = 0
  private weightedCount: i32 = 0
  private toSlopes: UnorderedProducts = new UnorderedProducts()
  private toWeighted: UnorderedProducts = new UnorderedProducts()
  private toPanels: UnorderedProducts = new UnorderedProducts()
  private toEntries: UnorderedProducts = new UnorderedProducts()
  private toVariation: UnorderedProducts = new UnorderedProducts()
  /** While a block is written out: its parameters, each one's column of its D, and where each entry of D is kept. */
  private used: Integers
  private usedCount: i32 = 0
  private columnOf: Integers
  private slopeAt: Integers

  constructor(joint: Joint) {
    const nodes = joint.nodes
    const count = nodes.variableCount - nodes.stateCount
    const tiles = joint.hessian.matrix.panels
    this.entries = vector(count * count)
    this.variationFound = vector(count)
    this.joint = joint
    this.gradients = new Gradients(nodes, nodes.stateCount, nodes.variableCount)
    this.count = count
    this.matrix = new Envelope(integers(count, 0))
    this.solution = vector(count)
    this.panels = vector(tilesFor(count) * tiles * TILE_ENTRIES)
    this.firstTile = integers(tilesFor(count), tiles)
    this.multipliers = vector(nodes.usedCount)
    this.used = integers(count, 0)
    this.columnOf = integers(count, -1)
    this.slopeAt = integers(count * joint.normals.largest, -1)
    for (let b = 0; b < joint.normals.firstNode.length; b++) this.addBlock(b)
    this.slopes = vector(this.slopeCount)
    this.weighted = vector(this.weightedCount)
  }

  private addBlock(b: i32): void {
    const normals = this.joint.normals
    const n = normals.size[normals.covarianceOf[b]]
    const start = normals.start[normals.covarianceOf[b]]
    const first = normals.firstNode[b]
    for (let i = 0; i < n; i++) {
      this.addSlopes(first + i, 0, i, n)
      for (let j = 0; j < n; j++) this.addSlopes(normals.entryNode[start + i * n + j], first + j, i, n)
    }
    const slopeAt = this.slopeAt
    for (let a = 0; a < this.usedCount; a++) {
      const parameter = this.used[a]
      const column = this.weightedCount
      this.weightedCount += n
      for (let j = 0; j < n; j++) {
        this.addToPanel(parameter, first + j, column + j)
        for (let c = a; c < this.usedCount; c++) {
          const at = max(parameter, this.used[c]) * this.count + min(parameter, this.used[c])
          if (slopeAt[c * n + j] >= 0) this.toEntries.add(at, slopeAt[c * n + j], column + j)
        }
        if (slopeAt[a * n + j] < 0) continue
        this.toVariation.add(parameter, first + j, slopeAt[a * n + j])
        for (let i = 0; i < n; i++) this.toWeighted.add(column + i, slopeAt[a * n + j], start + j * n + i)
      }
      this.columnOf[parameter] = -1
    }
    slopeAt.fill(-1, 0, this.usedCount * n)
    this.usedCount = 0
  }

  /** Row i of a block's D, which has n rows, gains a multiplier times the slopes of node k. */
  private addSlopes(k: i32, multiplier: i32, i: i32, n: i32): void {
    const gradients = this.gradients
    for (let p = gradients.first[k]; p < gradients.first[k + 1]; p++) {
      const parameter = gradients.variable[p]
      if (this.columnOf[parameter] < 0) {
        this.columnOf[parameter] = this.usedCount
        this.used[this.usedCount++] = parameter
      }
      const at = this.columnOf[parameter] * n + i
      if (this.slopeAt[at] < 0) this.slopeAt[at] = this.slopeCount++
      this.toSlopes.add(this.slopeAt[at], multiplier, p)
    }
  }

  /** A parameter's column of B gains a residual's slopes in the states times an entry of WD. */
  private addToPanel(parameter: i32, residual: i32, weighted: i32): void {
    const states = this.joint.gradients
    const panel = parameter / SIDE
    const row = panel * this.joint.hessian.matrix.panels * TILE_ENTRIES + (parameter % SIDE)
    for (let p = states.first[residual]; p < states.first[residual + 1]; p++) {
      this.toPanels.add(row + SIDE * states.variable[p], weighted, p)
      this.firstTile[panel] = min(this.firstTile[panel], states.variable[p] / SIDE)
    }
  }

  /** With the Hessian as it is factored. */
  assemble(): void {
    const joint = this.joint
    const nodes = joint.nodes
    const gradients = this.gradients
    gradients.update()
    // A covariance's entry is a node's y, where the gradients are of z.
    for (let k = nodes.variableCount; k < nodes.firstRandom; k++)
      for (let p = gradients.first[k]; p < gradients.first[k + 1]; p++) gradients.entries[p] *= nodes.slope[k]
    for (let k = nodes.firstRandom; k < nodes.usedCount; k++)
      this.multipliers[k] = -Math.SQRT1_2 * joint.adjoint[k]
    this.multipliers[0] = 1
    refill(this.slopes, this.toSlopes, this.multipliers, gradients.entries)
    refill(this.weighted, this.toWeighted, this.slopes, joint.normals.precision)
    refill(this.panels, this.toPanels, this.weighted, joint.gradients.entries)
    refill(this.entries, this.toEntries, this.slopes, this.weighted)
    refill(this.variationFound, this.toVariation, this.multipliers, this.slopes)
    for (let I = 0; I < this.firstTile.length; I++) {
      const start = this.firstTile[I]
      joint.hessian.matrix.dividePanel(this.tileOf(I, start), start, joint.hessian.matrix.panels)
      for (let J = 0; J <= I; J++) this.subtractPanels(I, J)
    }
  }

  private tileOf(panel: i32, tile: i32): usize {
    return address(this.panels, 0) + usize(panel * this.joint.hessian.matrix.panels + tile) * TILE_BYTES
  }

  /** Takes one tile of B'H⁻¹B from the lower triangle, and copies the result to the upper. */
  private subtractPanels(I: i32, J: i32): void {
    const count = this.count
    const start = max(this.firstTile[I], this.firstTile[J])
    const tiles = this.joint.hessian.matrix.panels - start
    clear(this.tile)
    subtractProduct(address(this.tile, 0), this.tileOf(I, start), this.tileOf(J, start), tiles)
    for (let i = SIDE * I; i < min(SIDE * I + SIDE, count); i++) {
      for (let j = SIDE * J; j < SIDE * J + SIDE && j <= i; j++) {
        this.entries[i * count + j] += this.tile[SIDE * (j % SIDE) + (i % SIDE)]
        this.entries[j * count + i] = this.entries[i * count + j]
      }
    }
  }

  /** `damping` is by variable. */
  factor(damping: Vector): bool {
    const matrix = this.matrix
    for (let i = 0; i < this.count; i++) {
      for (let j = 0; j <= i; j++) matrix.entries[matrix.offset[i] + j] = this.entries[i * this.count + j]
      matrix.entries[matrix.offset[i] + i] += damping[this.joint.nodes.stateCount + i]
    }
    return matrix.factor()
  }

  /** step ← -information⁻¹ gradient, both by variable. */
  solve(gradient: Vector, step: Vector): void {
    const first = this.joint.nodes.stateCount
    for (let j = 0; j < this.count; j++) this.solution[j] = -gradient[first + j]
    this.matrix.solveLower(this.solution)
    this.matrix.solveUpper(this.solution)
    for (let j = 0; j < this.count; j++) step[first + j] = this.solution[j]
  }
}

function refill(target: Vector, products: UnorderedProducts, left: Vector, right: Vector): void {
  clear(target)
  products.run(target, left, right)
}
