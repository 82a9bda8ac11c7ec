import type { Exit } from '../driver'
import type { Insight } from '../method'
import { dot } from '../vectors'
import type { MatrixIndex, HessianStructure } from './curvature-plan'
import { GeneratingSetSearch, SUFFICIENT_DECREASE, type DirectSearchSetup } from './generating-set'
import { axes, diagonal, largest, linkedGroups, type Rows } from '../matrices'
import { applySecant, QuadraticModel } from './quadratic-model'
import { Stencil } from './stencil'

/** Steps are sized so that together they change the value by this share of a sweep's decrease. */
const STEP_SHARE = 0.1
/**
 * In one sweep a step grows by at most STEP_CHANGE, and shrinks by at most MAX_SHRINKAGE. A failed sweep usually
 * shrinks it by STEP_CHANGE.
 */
const STEP_CHANGE = 4
const MAX_SHRINKAGE = 30
/** Along a flat direction, a step stops growing at this many times the last move. */
const MAX_STEP_PER_MOVE = 100
/**
 * A step is at least this share of the last move along it. After a very long move, a shorter one could vanish in
 * rounding.
 */
const MIN_STEP_PER_MOVE = 1e-4
/** Each step should change the value by this many times the noise. */
const ABOVE_NOISE = 30
/** A decrease counts as real if it is this many times the noise. */
const GAIN_OVER_NOISE = 2
/** After this many failed sweeps in a row, steps may shrink below the length that the noise calls for. */
const PATIENCE = 8
/** The share of the last estimate of the noise that is kept when a new measurement is smaller. */
const NOISE_MEMORY = 0.7
/** The model's first trial goes at most this many times as far as the last move. */
const REACH = 4
const BACKTRACK = { factor: 3, times: 4 }
const MAX_DOUBLINGS = 30

/**
 * Curvature GSS with a model step. It departs from the papers in four ways:
 * - A sweep polls around one point, so that it gives a gradient and a Hessian of the same place.
 * - It then searches along the model's trust-region path, and moves to the best point that it has met.
 * - It rotates after every sweep. Between measurements of the mixed curvatures, a secant update stands in for them.
 * - Each step length follows from its curvature, and stays long enough to see past the noise.
 * Where the model is of no use, what is left is a poll of a generating set with sufficient decrease.
 */
export class ModelGss extends GeneratingSetSearch {
  private readonly pairs: MatrixIndex[]
  /** The basis in which the Hessian has its sparsity pattern. */
  private readonly frame: Rows
  /** Whether the pattern consists of dense blocks, and so still holds after rotating to the eigenvectors. */
  private readonly patternSurvivesRotation: boolean
  private last?: { model: QuadraticModel; move: Float64Array }
  private plainSweepsLeft = 0
  private failures = 0
  private valueBeforeFailures = this.value
  /** How much two evaluations of one point differ. */
  private noise = 0
  private reach = Math.hypot(...this.steps)

  constructor(setup: DirectSearchSetup, { elements, frame }: HessianStructure) {
    super(setup)
    const n = this.x.length
    this.pairs = elements.filter(([i, j]) => i !== j)
    const links = new Set(this.pairs.flatMap(([i, j]) => [i * n + j, j * n + i]))
    const groups = linkedGroups(n, (i, j) => links.has(i * n + j))
    this.patternSurvivesRotation =
      groups.reduce((sum, { length }) => sum + length * (length - 1), 0) === links.size
    this.frame = frame ?? axes(n)
    this.rotateTo(this.frame)
  }

  /** Reports convergence only after a failed poll. Steps can also be short after a success, which proves nothing. */
  override step(): Exit | null {
    const exit = super.step()
    return this.failures > 0 ? exit : null
  }

  override inspect(): Insight {
    return { ...super.inspect(), hessian: this.last?.model.hessian }
  }

  protected sweep(): void {
    if (!this.last || this.noise > 0 || this.failures === 1) this.measureNoise()
    // After a second failure a stale model cannot be the cause, so the mixed curvatures are not measured again.
    const previous = this.plainSweepsLeft > 0 || this.failures > 1 ? this.last : undefined
    if (this.last && !previous && !this.patternSurvivesRotation) this.returnToFrame()
    const stencil = new Stencil(this.objective, { x: this.x, value: this.value }, this.basis, this.steps)
    const hessian = previous ? this.updateHessian(stencil, previous) : this.measureHessian(stencil)
    const model = new QuadraticModel(this.basis, stencil.slopes, hessian)
    if (!this.searchModel(model, stencil)) this.plainSweepsLeft = 0

    const { x, value } = stencil.best
    const move = x.map((entry, i) => entry - this.x[i])
    const gain = this.value - value
    const rounding = 4 * Number.EPSILON * Math.abs(value)
    const wanted = Math.max(
      GAIN_OVER_NOISE * this.noise,
      rounding,
      SUFFICIENT_DECREASE * this.shortestStep ** 2,
    )
    // With noise, progress is measured from before the run of failures, since small decreases may add up to a real
    // one.
    if (this.failures === 0) this.valueBeforeFailures = this.value
    this.failures =
      (this.noise > 0 ? this.valueBeforeFailures - value : gain) > wanted ? 0 : this.failures + 1
    this.rotateTo(model.directions)
    this.resizeSteps(model, gain, move, wanted)
    // Noise is often proportional to the value, so its estimate is scaled down with each real decrease.
    if (this.failures === 0 && Math.abs(value) < Math.abs(this.value))
      this.noise *= Math.abs(value / this.value)
    this.last = { model, move }
    this.x.set(x)
    this.value = value
  }

  /**
   * Estimates the noise by evaluating the current point again. That also replaces a value that was lowest only by
   * luck.
   */
  private measureNoise(): void {
    const again = this.objective(this.x)
    if (again === Infinity) return
    this.noise = Math.max(Math.abs(again - this.value), NOISE_MEMORY * this.noise)
    this.value = again
  }

  /**
   * Goes back to the basis in which the pattern holds. Each of its directions mixes the old ones, and the old
   * direction with the shortest step limits the new step.
   */
  private returnToFrame(): void {
    const { basis, steps } = this
    this.steps = Float64Array.from(
      this.frame,
      (u) => 1 / Math.hypot(...basis.map((q, k) => dot(q, u) / steps[k])),
    )
    this.basis = this.frame
  }

  private measureHessian(stencil: Stencil): Rows {
    const hessian = diagonal(stencil.curvatures)
    for (const [i, j] of this.pairs) hessian[i][j] = hessian[j][i] = stencil.mixedCurvature([i, j])
    // Wait this many sweeps before measuring again, so that mixed curvatures take a third of the evaluations. A
    // failure of the model ends the wait.
    this.plainSweepsLeft = Math.floor(this.pairs.length / this.x.length)
    return hessian
  }

  private updateHessian(
    { slopes, curvatures }: Stencil,
    { model, move }: NonNullable<ModelGss['last']>,
  ): Rows {
    const hessian = diagonal(curvatures.map(Math.abs))
    const moveInBasis = Float64Array.from(this.basis, (q) => dot(q, move))
    applySecant(
      hessian,
      moveInBasis,
      slopes.map((slope, i) => slope - model.slopes[i]),
    )
    this.plainSweepsLeft--
    return hessian
  }

  /**
   * Searches along the model's step: backtracks until the value falls or, if it fell at once, doubles while it goes
   * on falling. False if it never fell.
   */
  private searchModel(model: QuadraticModel, stencil: Stencil): boolean {
    const length = Math.min(model.newtonLength, this.reach)
    if (!(length > 0)) return false
    const valueAt = (factor: number): number => stencil.visit([1, model.step(factor * length)])
    let lowest = valueAt(1)
    if (lowest >= this.value) {
      for (let k = 1; k <= BACKTRACK.times; k++) if (valueAt(BACKTRACK.factor ** -k) < this.value) return true
      return false
    }
    for (let k = 1; k <= MAX_DOUBLINGS; k++) {
      const value = valueAt(2 ** k)
      // Stop if the parabola through these three values predicts that the next trial is above the start.
      const foreseen = 3 * this.value - 8 * lowest + 6 * value
      if (value >= lowest || foreseen >= this.value) break
      lowest = value
    }
    return true
  }

  private resizeSteps(model: QuadraticModel, gain: number, move: Float64Array, minGain: number): void {
    const { failures, noise } = this
    const distance = Math.hypot(...move)
    // A decrease far below the predicted one may be due to errors in the values. Shorter steps would magnify those,
    // so steps are sized by the larger of the two.
    const predictedGain = model.predictedGain(this.reach)
    const change = (STEP_SHARE * Math.max(gain, predictedGain || 0)) / this.x.length
    const shrinkage = predictedGain < minGain ? MAX_SHRINKAGE : STEP_CHANGE
    this.steps = this.steps.map((step, i) => {
      const wanted =
        failures > 0 ? step / shrinkage : Math.min(model.lengthFor(i, change), MAX_STEP_PER_MOVE * distance)
      const visible = noise > 0 && failures <= PATIENCE ? model.lengthFor(i, ABOVE_NOISE * noise) : 0
      const min = Math.max(this.minStep, MIN_STEP_PER_MOVE * Math.abs(dot(this.basis[i], move)))
      return Math.max(Math.min(Math.max(wanted, visible, step / MAX_SHRINKAGE), step * STEP_CHANGE), min)
    })
    this.reach = REACH * Math.max(distance, largest(this.steps))
  }
}
