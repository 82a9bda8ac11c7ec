import { callsOf, type CurvePoint, type Cost } from '@shared/runs/benchmark/schema'
import { differencedProduct, groupColumns } from '../optimise/differences'
import { completePattern, type OptimisationProblem } from '../optimise/problem'
import type { OptimiseOptions } from '../optimise/optimise'

/** A problem with no bounds, as one method meets it in one run. */
export interface BenchmarkProblem {
  problem: OptimisationProblem
  /** What the method needs to be told about it. */
  options: Partial<OptimiseOptions>
  /** The value without noise, given the one that was seen. */
  trueValue(x: Float64Array, seen: number): number
  trueGradient: (x: Float64Array) => Float64Array
}

/** The curve gets a point when the calls have grown, or the gap has shrunk, by these factors. */
const NOTABLE = { calls: 1.05, gap: 2 }

const isSame = (a: Float64Array | undefined, b: Float64Array): boolean =>
  a?.every((entry, i) => entry === b[i]) ?? false

/** Stands between a method and its problem, to count what it uses and to see how near it has truly come. */
export class Meter {
  readonly problem: OptimisationProblem
  /** How far above the minimum the method truly is, at the point where it saw its lowest value. */
  gap = Infinity
  private lowest = Infinity
  private readonly counts = { evaluations: 0, gradients: 0, products: 0, compressedProducts: 0 }
  private readonly points: CurvePoint[] = []
  private began = performance.now()
  private productsAt?: { x: Float64Array; gradient: Float64Array; count: number }
  private groupCount?: number

  constructor(
    private readonly benchmarked: BenchmarkProblem,
    private readonly minimum: number,
    givesGradient: boolean,
  ) {
    const { start, pattern } = benchmarked.problem
    this.problem = { start, pattern, value: (x) => this.value(x) }
    if (!givesGradient) return
    this.problem.gradient = (x) => {
      this.counts.gradients++
      return this.gradientAt(x)
    }
    this.problem.hessianProduct = (x, vector) => this.product(x, vector)
  }

  get spending(): Cost {
    return { ...this.counts, seconds: (performance.now() - this.began) / 1000 }
  }

  /** The gap against the cost. Its last point has the whole cost of the trial. */
  get curve(): CurvePoint[] {
    return Number.isFinite(this.gap) ? [...this.points, { ...this.spending, gap: this.gap }] : this.points
  }

  private offTheClock<Result>(work: () => Result): Result {
    const from = performance.now()
    const result = work()
    this.began += performance.now() - from
    return result
  }

  private value(x: Float64Array): number {
    this.counts.evaluations++
    const seen = this.benchmarked.problem.value(x)
    if (seen < this.lowest) this.offTheClock(() => this.noteLow(x, seen, this.spending))
    return seen
  }

  private noteLow(x: Float64Array, seen: number, spending: Cost): void {
    const gap = this.benchmarked.trueValue(x, seen) - this.minimum
    if (!Number.isFinite(gap)) return
    this.lowest = seen
    this.gap = gap
    const last = this.points.at(-1)
    if (!last || callsOf(spending) >= NOTABLE.calls * callsOf(last) || gap < last.gap / NOTABLE.gap)
      this.points.push({ ...spending, gap })
  }

  private readonly gradientAt = (x: Float64Array): Float64Array =>
    Float64Array.from(this.benchmarked.problem.gradient?.(x) ?? [])

  /** By differences, but counted apart from the gradients, since Paper V prices the two differently. */
  private product(x: Float64Array, vector: Float64Array): Float64Array {
    const at =
      this.productsAt && isSame(this.productsAt.x, x)
        ? this.productsAt
        : // The method has paid for this gradient already.
          { x: x.slice(), gradient: this.offTheClock(() => this.gradientAt(x)), count: 0 }
    this.productsAt = at
    const { pattern } = this.problem
    this.groupCount ??= this.offTheClock(() => (pattern ? groupColumns(completePattern(pattern)) : x).length)
    this.counts.products++
    if (++at.count <= this.groupCount) this.counts.compressedProducts++
    return differencedProduct(this.gradientAt, x, at.gradient, vector, Math.sqrt(Number.EPSILON))
  }
}
