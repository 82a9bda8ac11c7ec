import {
  addScaled,
  clear,
  copy,
  dot,
  integers,
  Integers,
  LOG_TWO_PI,
  vector,
  Vector,
} from '../../../numerics/banded/arrays'
import { Hessian } from './hessian'
import { Joint } from './joint'

/** A pivot below this share of its diagonal entry means that the data do not determine the parameters. */
const MIN_PIVOT: f64 = 1e-9
/** The scan multiplies λ by this, from where λ tr(ZᵀZ) is too small to bend the profile, to where σ is τ / 300. */
const SCAN_RATIO: f64 = 1.6
const STRAIGHT: f64 = 0.1
const MAX_RATIO: f64 = 1e5
const TOLERANCE: f64 = 1e-9
const MAX_STEPS = 60

/**
 * With no catch, one σ, no year effects and independent years, the log indices are y = Xb + Zε + error, and all but
 * λ = τ²/σ² can be maximised in closed form. With m indices, less the parameters that are integrated out,
 *
 *     -2 log L = m log(2πσ²) + R(λ)/σ² + D(λ) + constant,     σ² = R(λ)/m
 *
 * where R is the least sum of squares with the penalty εᵀε/λ, and D = log det(I + λZᵀZ). Both need only the sums of
 * products of X, Z and y, which are F's Hessian, gradient and value with no prior. Once b is eliminated and ε is
 * rotated to make them tridiagonal, R and D cost a few operations a year, so the whole profile can be scanned.
 */
export class LinearProfile {
  evaluations: i32 = 0
  /** λ and σ² at τ's bound, and at the highest peak, which may be the same. */
  boundRatio: f64 = 0
  boundVariance: f64 = 0
  bestRatio: f64 = 0
  bestVariance: f64 = 0

  private joint: Joint
  private hessian: Hessian
  private yearCount: i32
  /** The rows of `products`: y, then ε, then b with its integrated parameters last. Rows go from the last up. */
  private size: i32
  private firstIntegrated: i32 = 0
  private placeOf: Integers
  /** The lower triangle of the sums of products, in rows of `size`. */
  private products: Vector
  private work: Vector
  private reflector: Vector
  private image: Vector
  /** By year, R's tridiagonal matrix and D's side by side: the two diagonals, then the squares of the entries before. */
  private bands: Vector
  private origin: Vector
  private count: f64 = 0
  private constant: f64 = 0
  private trace: f64 = 0
  /** R and D's product, and their slopes in log λ, as of the last `evaluate`. */
  private squares: f64 = 0
  private determinant: f64 = 0
  private squaresSlope: f64 = 0
  private determinantSlope: f64 = 0

  /** `hessian` is over all the free variables. */
  constructor(joint: Joint, hessian: Hessian, integratedSlotOf: Integers) {
    const variables = joint.variables
    const size = hessian.layout.firstVarianceRow + 1
    this.joint = joint
    this.hessian = hessian
    this.yearCount = variables.yearCount
    this.size = size
    this.placeOf = integers(size - 1, -1)
    this.products = vector(size * size)
    this.work = vector(size * size)
    this.reflector = vector(size + 1)
    this.image = vector(size + 1)
    this.bands = vector(4 * (variables.yearCount + 1))
    this.origin = vector(variables.count)

    let place = 1
    for (let pass = 0; pass < 2; pass++) {
      this.firstIntegrated = place
      for (let v = 0; v < variables.count; v++) {
        const row = hessian.layout.rowOf[v]
        const isWanted = row >= 0 && !variables.isVariance(v) && i32(integratedSlotOf[v] >= 0) == pass
        if (isWanted && this.placeOf[row] < 0) this.placeOf[row] = place++
      }
    }
  }

  /** Finds both peaks, given any point with ε at 0. False if the data are too few or too exact for this method. */
  search(minTauSquared: f64): bool {
    this.evaluations = 0
    if (!this.sumProducts() || !this.reduce() || !this.findBound(minTauSquared)) return false
    this.bestRatio = this.boundRatio
    this.bestVariance = this.boundVariance
    let lowest = this.valueAt(this.boundRatio, this.boundVariance)
    if (!(this.slopeAt(MAX_RATIO) > 0 && this.squares > 0)) return false
    // R falls with λ and D rises, so the scan can end where D is too large for even the least R to make up.
    const floor = this.count * (LOG_TWO_PI + Math.log(this.squares / this.count) + 1) + this.constant
    let maxDeterminant = Math.exp(2 * lowest - floor)
    let ratio = this.boundRatio
    let slope = this.slopeAt(ratio)
    for (let isOpen = true; isOpen;) {
      const next = max(SCAN_RATIO * ratio, STRAIGHT / this.trace)
      const nextSlope = this.slopeAt(next)
      isOpen = next < MAX_RATIO && this.determinant <= maxDeterminant
      if (slope < 0 && nextSlope >= 0) {
        const peak = this.findPeak(ratio, slope, next, nextSlope)
        const variance = this.squares / this.count
        const value = this.valueAt(peak, variance)
        if (!isFinite(value)) return false
        if (value < lowest && peak * variance > minTauSquared) {
          lowest = value
          maxDeterminant = Math.exp(2 * lowest - floor)
          this.bestRatio = peak
          this.bestVariance = variance
        }
      }
      ratio = next
      slope = nextSlope
    }
    return isFinite(lowest)
  }

  /** Puts the kernel at the best point with this λ and σ², and returns minus the log-likelihood there. */
  moveTo(ratio: f64, variance: f64): f64 {
    const variables = this.joint.variables
    const size = this.size
    const A = this.work
    const x = this.image
    const years = this.yearCount
    // The rows of b are eliminated already.
    copy(A, this.products)
    for (let i = 1; i <= years; i++) A[i * size + i] += 1 / ratio
    for (let i = years; i > 0; i--) this.eliminate(A, i)
    x[0] = 1
    for (let i = 1; i < size; i++) x[i] = -dot(A, i * size, x, 0, i) / A[i * size + i]

    const values = variables.values
    const rowOf = this.hessian.layout.rowOf
    for (let v = 0; v < variables.count; v++) {
      const moves = rowOf[v] >= 0 && !variables.isVariance(v)
      values[v] = this.origin[v] + (moves ? x[this.placeOf[rowOf[v]]] : 0)
    }
    values[variables.tauSquared] = ratio * variance
    values.fill(0.5 * Math.log(variance), variables.firstLogSigma, variables.firstOmegaSquared)
    return this.valueAt(ratio, variance)
  }

  private sumProducts(): bool {
    const joint = this.joint
    const variables = joint.variables
    const years = joint.years
    const values = variables.values
    const matrix = this.hessian.matrix
    const rowOf = this.hessian.layout.rowOf
    const placeOf = this.placeOf
    const size = this.size
    const A = this.products
    values.fill(0, variables.firstLogSigma, variables.firstOmegaSquared)
    values[variables.tauSquared] = Infinity
    copy(this.origin, values)
    joint.readVariances()
    joint.updateResiduals()
    joint.scoreResiduals()
    this.hessian.assemble(false, false)

    clear(A)
    A[0] = dot(joint.surveys.residual, 0, joint.surveys.residual, 0, joint.surveys.residual.length)
    for (let v = 0; v < variables.count; v++)
      if (rowOf[v] >= 0 && !variables.isVariance(v)) A[placeOf[rowOf[v]] * size] += joint.gradient[v]
    for (let row = 0; row < size - 1; row++) {
      const i = placeOf[row]
      const start = matrix.offset[row]
      for (let column = matrix.first[row]; column <= row; column++) {
        const j = placeOf[column]
        const entry = matrix.entries[start + column]
        A[i * size + j] = entry
        A[j * size + i] = entry
      }
    }
    // The Hessian leaves M and β to the prior. Here each is a column of X: Z times its column of years.
    for (let effect = variables.firstEffect; effect < variables.tauSquared; effect++) {
      if (rowOf[effect] < 0) continue
      const i = placeOf[rowOf[effect]]
      for (let j = 1; j < size; j++) {
        const entry = dot(A, j * size + 1, years.columns, years.columnOf(effect), this.yearCount)
        A[i * size + j] = entry
        A[j * size + i] = entry
      }
    }
    return isFinite(A[0])
  }

  /** Eliminates b, and leaves the two tridiagonal matrices in `bands`. D's is without the integrated parameters only. */
  private reduce(): bool {
    this.count = f64(this.joint.surveys.residual.length - (this.size - this.firstIntegrated))
    this.constant = 0
    if (!this.eliminateRows(this.size, this.firstIntegrated, true)) return false
    this.tridiagonalise(1)
    if (!this.eliminateRows(this.firstIntegrated, this.yearCount + 1, false)) return false
    this.tridiagonalise(0)
    this.trace = 0
    for (let t = 0; t < this.yearCount; t++) this.trace += this.bands[4 * t + 1]
    return this.trace > MIN_PIVOT && this.products[0] > MIN_PIVOT
  }

  private eliminateRows(end: i32, first: i32, isIntegrated: bool): bool {
    const A = this.products
    for (let i = end - 1; i >= first; i--) {
      const pivot = A[i * this.size + i]
      if (!(pivot > MIN_PIVOT * this.count)) return false
      if (isIntegrated) this.constant += Math.log(pivot)
      this.eliminate(A, i)
    }
    return true
  }

  /** Takes row i out of those before it. The row itself stays, for solving. */
  private eliminate(A: Vector, i: i32): void {
    const size = this.size
    const row = i * size
    const reciprocal = -1 / A[row + i]
    for (let j = 0; j < i; j++) addScaled(A, j * size, reciprocal * A[row + j], A, row, (j + 2) & ~1)
  }

  /** Householder's reflections of ε, which leave y's row joined to the first year's alone. Fills one lane of `bands`. */
  private tridiagonalise(lane: i32): void {
    const size = this.size
    const count = this.yearCount + 1
    const A = this.work
    const u = this.reflector
    // In reverse order, so that what is left to do always starts at column 0.
    for (let i = 0; i < count; i++) {
      for (let j = 0; j <= i; j++) {
        const entry = this.products[i * size + j]
        A[(count - 1 - i) * size + count - 1 - j] = entry
        A[(count - 1 - j) * size + count - 1 - i] = entry
      }
    }
    for (let i = count - 1; i >= 0; i--) {
      const row = i * size
      const squaredNorm = dot(A, row, A, row, i)
      this.bands[4 * i + lane] = A[row + i]
      this.bands[4 * i + 2 + lane] = squaredNorm
      if (i < 2 || squaredNorm == 0) continue
      const last = A[row + i - 1]
      const norm = copysign(Math.sqrt(squaredNorm), last)
      const scale = 1 / Math.sqrt(squaredNorm + last * norm)
      for (let j = 0; j < i; j++) u[j] = scale * A[row + j]
      u[i - 1] += scale * norm
      this.reflect(i)
    }
  }

  /** A ← (I - uuᵀ) A (I - uuᵀ), over its first `count` rows and columns. */
  private reflect(count: i32): void {
    const size = this.size
    const A = this.work
    const u = this.reflector
    const w = this.image
    // Loops run over whole pairs, so an odd count is padded with zeros.
    const bytes = usize((count + 1) & ~1) << 3
    u[count] = 0
    w[count] = 0
    for (let j = 0; j < count; j += 2) {
      const upper = changetype<usize>(A) + (usize(j * size) << 3)
      const lower = j + 1 < count ? upper + (usize(size) << 3) : upper
      let first = f64x2.splat(0)
      let second = f64x2.splat(0)
      for (let k: usize = 0; k < bytes; k += 16) {
        const pair = v128.load(changetype<usize>(u) + k)
        first = f64x2.add(first, f64x2.mul(v128.load(upper + k), pair))
        second = f64x2.add(second, f64x2.mul(v128.load(lower + k), pair))
      }
      w[j] = f64x2.extract_lane(first, 0) + f64x2.extract_lane(first, 1)
      if (j + 1 < count) w[j + 1] = f64x2.extract_lane(second, 0) + f64x2.extract_lane(second, 1)
    }
    addScaled(w, 0, -0.5 * dot(u, 0, w, 0, count), u, 0, count)
    for (let j = 0; j < count; j += 2) {
      const upper = changetype<usize>(A) + (usize(j * size) << 3)
      const lower = upper + (usize(size) << 3)
      const uFirst = f64x2.splat(u[j])
      const wFirst = f64x2.splat(w[j])
      const uSecond = f64x2.splat(u[j + 1])
      const wSecond = f64x2.splat(w[j + 1])
      for (let k: usize = 0; k < bytes; k += 16) {
        const uPair = v128.load(changetype<usize>(u) + k)
        const wPair = v128.load(changetype<usize>(w) + k)
        v128.store(
          upper + k,
          f64x2.sub(v128.load(upper + k), f64x2.add(f64x2.mul(uFirst, wPair), f64x2.mul(wFirst, uPair))),
        )
        v128.store(
          lower + k,
          f64x2.sub(v128.load(lower + k), f64x2.add(f64x2.mul(uSecond, wPair), f64x2.mul(wSecond, uPair))),
        )
      }
    }
  }

  /** Eliminates the years one by one, R's matrix in one lane and D's in the other, with the slopes in 1/λ. */
  private evaluate(ratio: f64): void {
    const one = f64x2.splat(1)
    const penalty = f64x2.splat(1 / ratio)
    let reciprocal = f64x2.splat(0)
    let pivotSlope = f64x2.splat(0)
    let logSlope = f64x2.splat(0)
    let determinant: f64 = 1
    let at = changetype<usize>(this.bands)
    for (let t = 0; t < this.yearCount; t++, at += 32) {
      const passed = f64x2.mul(v128.load(at, 16), reciprocal)
      const pivot = f64x2.sub(f64x2.add(v128.load(at), penalty), passed)
      pivotSlope = f64x2.add(one, f64x2.mul(f64x2.mul(passed, reciprocal), pivotSlope))
      reciprocal = f64x2.div(one, pivot)
      logSlope = f64x2.add(logSlope, f64x2.mul(pivotSlope, reciprocal))
      determinant *= ratio * f64x2.extract_lane(pivot, 1)
    }
    const explained = load<f64>(at, 16) * f64x2.extract_lane(reciprocal, 0)
    this.squares = load<f64>(at) - explained
    this.squaresSlope = (-explained * f64x2.extract_lane(f64x2.mul(reciprocal, pivotSlope), 0)) / ratio
    this.determinant = determinant
    this.determinantSlope = f64(this.yearCount) - f64x2.extract_lane(logSlope, 1) / ratio
    this.evaluations++
  }

  private valueAt(ratio: f64, variance: f64): f64 {
    this.evaluate(ratio)
    const spread = this.count * (LOG_TWO_PI + Math.log(variance)) + this.squares / variance
    return 0.5 * (spread + Math.log(this.determinant) + this.constant)
  }

  /** Of -2 log L in log λ, with σ at its best. */
  private slopeAt(ratio: f64): f64 {
    this.evaluate(ratio)
    return (this.count * this.squaresSlope) / this.squares + this.determinantSlope
  }

  /** With τ held, λ moves with σ. So small a λ barely affects the best σ, and repeating the two soon settles. */
  private findBound(tauSquared: f64): bool {
    let variance = this.bands[4 * this.yearCount] / this.count
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      const before = variance
      this.evaluate(tauSquared / variance)
      variance = (this.squares + this.squaresSlope) / (this.count - this.determinantSlope)
      this.boundVariance = variance
      this.boundRatio = tauSquared / variance
      if (abs(variance - before) < TOLERANCE * variance) return true
    }
    return false
  }

  /** The λ between two others at which the slope is 0, by the Illinois method. It is the last that was evaluated. */
  private findPeak(one: f64, oneSlope: f64, other: f64, otherSlope: f64): f64 {
    for (let steps = 0; steps < MAX_STEPS; steps++) {
      const next = other - (otherSlope * (other - one)) / (otherSlope - oneSlope)
      const slope = this.slopeAt(next)
      if (abs(slope) < TOLERANCE) return next
      if (slope * otherSlope < 0) {
        one = other
        oneSlope = otherSlope
      } else oneSlope *= 0.5
      other = next
      otherSlope = slope
    }
    return other
  }
}
