import type { Insight } from '../method'
import { addScaled, vectors } from '../vectors'
import { planCurvature, type CurvaturePlan, type MatrixIndex, type HessianStructure } from './curvature-plan'
import { GeneratingSetSearch, type Probe, type DirectSearchSetup } from './generating-set'
import { eigen, finiteOrZero, type Rows } from '../matrices'

/**
 * The base of the searches in Frimannslund's Papers I, II and IV. By searching directions in pairs they estimate
 * the Hessian C from values that they evaluate anyway, and they then rotate the directions to its eigenvectors.
 */
export abstract class CurvatureGss extends GeneratingSetSearch {
  /** C_Q, the Hessian in the basis of the search directions. NaN marks what has not been measured yet. */
  protected readonly curvature: Rows
  /** C, as estimated at the last rotation. */
  private hessian?: Rows
  private currentPlan?: CurvaturePlan

  constructor(
    setup: DirectSearchSetup,
    private readonly structure: HessianStructure,
  ) {
    super(setup)
    this.curvature = vectors(this.x.length, this.x.length).map((row) => row.fill(NaN))
  }

  override inspect(): Insight {
    return { ...super.inspect(), hessian: this.hessian }
  }

  private get plan(): CurvaturePlan {
    return (this.currentPlan ??= planCurvature(this.structure, this.basis))
  }

  protected get missingPairs(): MatrixIndex[] {
    return this.plan.elements.filter(([r, s]) => r !== s && Number.isNaN(this.curvature[r][s]))
  }

  protected override noteCurvature(i: number, curvature: number): void {
    if (Number.isFinite(curvature)) this.curvature[i][i] = curvature
  }

  /** Records the mixed curvature (Paper I, equation 3) from two probes and the rectangle's other two corners. */
  protected noteRectangle(
    [r, s]: MatrixIndex,
    [first, second]: Probe[],
    atOrigin: number,
    lastCorner: number,
  ): void {
    const [alongS, alongBoth] = first.moved ? [lastCorner, second.value] : [second.value, lastCorner]
    const mixed = (alongBoth - first.value - alongS + atOrigin) / (first.length * second.length)
    this.curvature[r][s] = this.curvature[s][r] = finiteOrZero(mixed)
  }

  /** Two probes from `origin` visit three corners of a rectangle. This is the fourth. */
  protected lastCorner([r, s]: MatrixIndex, [first, second]: Probe[], origin: Float64Array): Float64Array {
    const corner = origin.slice()
    if (!first.moved) addScaled(corner, first.length, this.basis[r])
    addScaled(corner, second.length, this.basis[s])
    return corner
  }

  /**
   * Measures any missing diagonal elements, solves for C, and rotates to its eigenvectors. `offer` is given the
   * better point of each pair that this evaluates, and may move there.
   */
  protected rotate(growth: number, offer?: (i: number, length: number, value: number) => void): void {
    for (const [i, j] of this.plan.elements) {
      if (i !== j || !Number.isNaN(this.curvature[i][i])) continue
      const step = this.steps[i]
      const [ahead, behind] = [this.valueAlong(i, step), this.valueAlong(i, -step)]
      this.curvature[i][i] = finiteOrZero((ahead - 2 * this.value + behind) / step ** 2)
      offer?.(i, ahead < behind ? step : -step, Math.min(ahead, behind))
    }
    this.hessian = this.plan.solve(this.curvature)
    this.rotateTo(eigen(this.hessian).directions, growth)
    this.currentPlan = undefined
    for (const row of this.curvature) row.fill(NaN)
  }
}

/** The 2n directions ±q_i that a sweep has yet to search. */
export class UnusedDirections {
  private readonly signs: number[][]

  constructor(n: number) {
    this.signs = Array.from({ length: n }, () => [1, -1])
  }

  count(i: number): number {
    return this.signs[i].length
  }

  take(i: number): number {
    return this.signs[i].shift() ?? 0
  }

  *rest(): Generator<[i: number, sign: number]> {
    for (const sign of [1, -1])
      for (const [i, signs] of this.signs.entries()) if (signs.includes(sign)) yield [i, sign]
  }
}
