import type { Exit } from '../driver'
import type { Insight } from '../method'
import { dot } from '../vectors'
import type { MatrixIndex, HessianStructure } from './curvature-plan'
import { GeneratingSetSearch, SUFFICIENT_DECREASE, type DirectSearchSetup } from './generating-set'
import { axes, diagonal, largest, linkedGroups, type Rows } from '../matrices'
import { applySecant, QuadraticModel } from './quadratic-model'
import { Stencil } from './stencil'

/** The steps together should change the value by this share of what a sweep gains. */
const STEP_SHARE = 0.1
/** In one sweep a step may grow or, after a failure, shrink by the first factor, and shrink by the second at most. */
const STEP_CHANGE = 4
const MAX_SHRINKAGE = 30
/** Along a flat direction, a step stops growing at this many times the last move. */
const MAX_STEP_PER_MOVE = 100
/** After a very long move, a step that had not kept up with it could vanish in rounding. */
const MIN_STEP_PER_MOVE = 1e-4
/** Each step should change the value by this many times the noise. */
const ABOVE_NOISE = 30
/** A gain counts if it is this many times the noise. */
const GAIN_OVER_NOISE = 2
/** How many sweeps in a row may fail before the noise stops holding the steps up. */
const PATIENCE = 8
const NOISE_MEMORY = 0.7
/** The model's first trial goes at most this many times as far as the last move. */
const REACH = 4
const BACKTRACK = { factor: 3, times: 4 }
const MAX_DOUBLINGS = 30

/**
 * Curvature GSS with a model step. It departs from the papers in four ways:
 * - A sweep polls around one point, so that it gives a gradient and a Hessian of the same place.
 * - It then searches along the model's trust-region path, and moves to the best point that it has met.
 * - It turns after every sweep. Between measurements of the mixed curvatures, a secant update stands in for them.
 * - Each step length follows from its curvature, and stays long enough to see past the noise.
 * Where the model is of no use, what is left is a poll of a generating set with sufficient decrease.
 */
export class ModelGss extends GeneratingSetSearch {
  private readonly pairs: MatrixIndex[]
  /** The basis in which the pattern holds. */
  private readonly frame: Rows
  /** Whether the pattern is in full blocks, and so holds in the eigenvectors' basis too. */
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

  /** Steps can also be short after a success, and only a failed poll vouches for a minimum. */
  override step(): Exit | null {
    const exit = super.step()
    return this.failures > 0 ? exit : null
  }

  override inspect(): Insight {
    return { ...super.inspect(), hessian: this.last?.model.hessian }
  }

  protected sweep(): void {
    if (!this.last || this.noise > 0 || this.failures === 1) this.measureNoise()
    // A second failure has ruled out a stale model, so from then on it only polls.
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
    // Gains that are each lost in the noise may add up to one that is not.
    if (this.failures === 0) this.valueBeforeFailures = this.value
    this.failures =
      (this.noise > 0 ? this.valueBeforeFailures - value : gain) > wanted ? 0 : this.failures + 1
    this.rotateTo(model.directions)
    this.resizeSteps(model, gain, move, wanted)
    // Noise is often in proportion to the value, so the memory of it falls with each real gain.
    if (this.failures === 0 && Math.abs(value) < Math.abs(this.value))
      this.noise *= Math.abs(value / this.value)
    this.last = { model, move }
    this.x.set(x)
    this.value = value
  }

  /** This also replaces a value that was the lowest by luck. */
  private measureNoise(): void {
    const again = this.objective(this.x)
    if (again === Infinity) return
    this.noise = Math.max(Math.abs(again - this.value), NOISE_MEMORY * this.noise)
    this.value = again
  }

  /** A step along the frame mixes the old directions, and the stiffest of them limits it. */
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
    // A third of the evaluations go on mixed curvatures, unless the model fails sooner.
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

  /** Backtracks until the value falls, or else doubles for as long as it does. False if it never fell. */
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
      // If the parabola through these values puts the next trial above the start, it could gain only in another valley.
      const foreseen = 3 * this.value - 8 * lowest + 6 * value
      if (value >= lowest || foreseen >= this.value) break
      lowest = value
    }
    return true
  }

  private resizeSteps(model: QuadraticModel, gain: number, move: Float64Array, minGain: number): void {
    const { failures, noise } = this
    const distance = Math.hypot(...move)
    // A gain far below the promise may be the work of errors in the values, which shorter steps would feed.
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
