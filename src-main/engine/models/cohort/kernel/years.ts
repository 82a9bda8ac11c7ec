import { addScaled, dot, LOG_TWO_PI, vector, Vector } from '../../../numerics/banded/arrays'
import { Variables } from './variables'

/**
 * The part of mortality that all cohorts share in a year: shift = ε + Σ effect × column.
 * ε is a stationary AR(1) series, so its precision Q is tridiagonal.
 */
export class Years {
  variables: Variables
  count: i32
  /** A column of `count` values for each effect, then room for those of τ² and ρ. */
  columns: Vector
  shift: Vector
  /** Qε */
  pull: Vector
  /** 1 / (τ²(1 - ρ²)) */
  private scale: f64 = 0
  private rho: f64 = 0
  private constant: f64 = 0

  constructor(variables: Variables, columns: Vector) {
    this.variables = variables
    this.count = variables.yearCount
    this.columns = columns
    this.shift = vector(variables.yearCount)
    this.pull = vector(variables.yearCount)
  }

  columnOf(variable: i32): i32 {
    return (variable - this.count) * this.count
  }

  readVariances(): void {
    const tauSquared = this.variables.values[this.variables.tauSquared]
    const rho = this.variables.values[this.variables.rho]
    const count = f64(this.count)
    this.rho = rho
    this.scale = 1 / (tauSquared * (1 - rho * rho))
    this.constant =
      0.5 * (count * (LOG_TWO_PI + Math.log(tauSquared)) + (count - 1) * Math.log(1 - rho * rho))
  }

  updateShift(): void {
    const values = this.variables.values
    const shift = this.shift
    for (let t = 0, count = this.count; t < count; t++) shift[t] = values[t]
    this.addEffects(values, 1, shift)
  }

  /** byYear += sign × Σ effect × column, with the effects taken from `byVariable`. */
  addEffects(byVariable: Vector, sign: f64, byYear: Vector): void {
    for (let effect = this.variables.firstEffect; effect < this.variables.tauSquared; effect++) {
      addScaled(byYear, 0, sign * byVariable[effect], this.columns, this.columnOf(effect), this.count)
    }
  }

  /** The transpose of `addEffects`: carries a gradient's slopes by year over to the effects. */
  addEffectSlopes(gradient: Vector, sign: f64): void {
    for (let effect = this.variables.firstEffect; effect < this.variables.tauSquared; effect++) {
      gradient[effect] += sign * dot(this.columns, this.columnOf(effect), gradient, 0, this.count)
    }
  }

  /** Q[t,t] */
  precision(t: i32): f64 {
    return this.scale * (1 + this.rho * this.rho * this.extraNeighbours(t))
  }

  /** Q[t,t-1] */
  neighbourPrecision(): f64 {
    return -this.scale * this.rho
  }

  /** product ← Q x[start...] */
  multiply(x: Vector, start: i32, product: Vector): void {
    const neighbour = this.neighbourPrecision()
    for (let t = 0, count = this.count; t < count; t++) {
      const before = t > 0 ? x[start + t - 1] : 0
      const after = t + 1 < count ? x[start + t + 1] : 0
      product[t] = this.precision(t) * x[start + t] + neighbour * (before + after)
    }
  }

  /** Returns -log density of ε, and adds its slopes to `gradient`. */
  addPrior(gradient: Vector): f64 {
    const values = this.variables.values
    this.multiply(values, 0, this.pull)
    addScaled(gradient, 0, 1, this.pull, 0, this.count)
    return this.constant + 0.5 * dot(values, 0, this.pull, 0, this.count)
  }

  /** The prior's slopes in τ² and ρ, given E ε[t]² and E ε[t]ε[t-1]. */
  setVarianceSlopes(squares: Vector, neighbourProducts: Vector, gradient: Vector): void {
    const variables = this.variables
    const rho = this.rho
    const count = f64(this.count)
    let quadratic: f64 = 0
    let halfRhoSlope: f64 = 0
    for (let t = 0; t < this.count; t++) {
      quadratic += this.precision(t) * squares[t] + 2 * this.neighbourPrecision() * neighbourProducts[t]
      halfRhoSlope += this.scale * (rho * this.extraNeighbours(t) * squares[t] - neighbourProducts[t])
    }
    gradient[variables.tauSquared] = (0.5 * (count - quadratic)) / variables.values[variables.tauSquared]
    gradient[variables.rho] = halfRhoSlope + (rho * (quadratic - count + 1)) / (1 - rho * rho)
  }

  /** Gives τ² and ρ their working columns, (∂Σ/∂θ) Qε, where Σ[t,u] = τ² ρ^|t-u|. */
  fillVarianceColumns(): void {
    const values = this.variables.values
    const tauSquared = values[this.variables.tauSquared]
    const tauColumn = this.columnOf(this.variables.tauSquared)
    const rhoColumn = this.columnOf(this.variables.rho)
    for (let t = 0; t < this.count; t++) {
      this.columns[tauColumn + t] = values[t] / tauSquared
      this.columns[rhoColumn + t] = 0
    }
    for (let backward = 0; backward < 2; backward++) {
      let decayed: f64 = 0
      let decayedSlope: f64 = 0
      for (let k = 0; k < this.count; k++) {
        const t = backward ? this.count - 1 - k : k
        decayedSlope = decayed + this.rho * decayedSlope
        decayed = this.rho * decayed + this.pull[t]
        this.columns[rhoColumn + t] += tauSquared * decayedSlope
      }
    }
  }

  /** Its neighbours beyond the first: 1 inside the series and 0 at its ends. */
  private extraNeighbours(t: i32): f64 {
    return f64(i32(t > 0) + i32(t + 1 < this.count) - 1)
  }
}
