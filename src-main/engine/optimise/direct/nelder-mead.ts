import type { Exit } from '../driver'
import type { Insight, Search } from '../method'
import { stopIfRunaway, type DirectSearchSetup } from './generating-set'
import { combine } from '../matrices'

interface Vertex {
  x: Float64Array
  value: number
}

/** Nelder and Mead's simplex, with the usual factors: reflect by 1, expand by 2, contract and shrink by ½. */
export class NelderMead implements Search {
  /** The vertices, best first. Until the first step, and after a collapse, there is only one. */
  private simplex: Vertex[]
  private lastCollapse?: Float64Array

  constructor(private readonly setup: DirectSearchSetup) {
    this.simplex = [this.vertexAt(setup.start.slice())]
  }

  get x(): Float64Array {
    return this.simplex[0].x
  }

  get value(): number {
    return this.simplex[0].value
  }

  step(): Exit | null {
    if (this.simplex.length === 1) this.spread()
    else this.replaceWorst()
    this.simplex.sort((a, b) => (a.value === b.value ? 0 : a.value - b.value))
    stopIfRunaway(this.x)
    if (!this.simplex.every(({ x }) => this.isWithin(x, 1))) return null
    // A simplex can flatten and collapse on a slope, so a collapse counts only if a fresh one ends at the same place.
    if (this.lastCollapse && this.isWithin(this.lastCollapse, 100)) return 'converged'
    this.lastCollapse = this.x
    this.simplex.length = 1
    return null
  }

  inspect(): Insight {
    return { basis: this.simplex.slice(1).map(({ x }) => x.map((entry, i) => entry - this.x[i])) }
  }

  private isWithin(point: Float64Array, tolerances: number): boolean {
    const { x, setup } = this
    return point.every(
      (entry, i) =>
        Math.abs(entry - x[i]) < tolerances * (setup.stepTolerance + 4 * Number.EPSILON * Math.abs(entry)),
    )
  }

  private spread(): void {
    const { x } = this
    this.setup.firstSteps.forEach((step, i) =>
      this.simplex.push(this.vertexAt(x.with(i, x[i] + (x[i] < 0 ? -step : step)))),
    )
  }

  private replaceWorst(): void {
    const { simplex, x: best } = this
    const n = best.length
    const worst = simplex[n]
    const others = simplex.slice(0, n).map(({ x }) => x)
    const centre = combine(new Float64Array(n).fill(1 / n), others)
    const beyond = (factor: number): Vertex =>
      this.vertexAt(centre.map((entry, i) => entry + factor * (entry - worst.x[i])))

    const reflected = beyond(1)
    if (reflected.value < this.value) {
      const expanded = beyond(2)
      simplex[n] = expanded.value < reflected.value ? expanded : reflected
    } else if (reflected.value < simplex[n - 1].value) {
      simplex[n] = reflected
    } else {
      const contracted = beyond(reflected.value < worst.value ? 0.5 : -0.5)
      if (contracted.value <= reflected.value && contracted.value < worst.value) simplex[n] = contracted
      else
        for (let k = 1; k <= n; k++)
          simplex[k] = this.vertexAt(simplex[k].x.map((entry, i) => (entry + best[i]) / 2))
    }
  }

  private vertexAt(x: Float64Array): Vertex {
    return { x, value: this.setup.objective(x) }
  }
}
