import { addScaled, clear, vector, Vector } from '../../../numerics/banded/arrays'
import { Cohorts } from './cohorts'
import { Surveys } from './surveys'
import { Variables } from './variables'
import { Years } from './years'

/** F: minus the log joint density of the indices and ε, with the year effects integrated out. */
export class Joint {
  variables: Variables
  years: Years
  cohorts: Cohorts
  surveys: Surveys
  /** ∂F by variable, but for the variances. */
  gradient: Vector
  /** λ = dF/dn by node. */
  lambda: Vector
  /** W × residual by index. */
  weightedResidual: Vector
  /** All zero, for a function with no direct slope in y. */
  noSlope: Vector

  constructor(variables: Variables, years: Years, cohorts: Cohorts, surveys: Surveys) {
    this.variables = variables
    this.years = years
    this.cohorts = cohorts
    this.surveys = surveys
    this.gradient = vector(variables.count)
    this.lambda = vector(cohorts.nodeCount)
    this.weightedResidual = vector(surveys.residual.length)
    this.noSlope = vector(cohorts.nodeCount)
  }

  /** Call whenever τ, ρ, σ or ω has changed. */
  readVariances(): void {
    this.years.readVariances()
    this.surveys.readVariances()
  }

  /** F and its gradient; Infinity at an infeasible point. */
  evaluate(): f64 {
    if (!this.updateResiduals()) return Infinity
    const value = this.scoreResiduals() + this.years.addPrior(this.gradient)
    return isFinite(value) ? value : Infinity
  }

  updateResiduals(): bool {
    const surveys = this.surveys
    this.years.updateShift()
    if (!this.cohorts.project(this.variables.values, this.years.shift)) return false
    for (let survey = 0; survey < surveys.count; survey++) {
      surveys.observe(survey, this.cohorts.logN, this.variables.values, surveys.residual)
    }
    addScaled(surveys.residual, 0, -1, surveys.logIndex, 0, surveys.residual.length)
    return true
  }

  /** The indices' part of F, and its gradient. */
  scoreResiduals(): f64 {
    const surveys = this.surveys
    let value = surveys.constant
    clear(this.gradient)
    clear(this.lambda)
    for (let survey = 0; survey < surveys.count; survey++) {
      surveys.weigh(survey, surveys.residual, this.weightedResidual)
      surveys.scatter(survey, this.weightedResidual, this.lambda, this.gradient)
      value += 0.5 * surveys.dot(survey, surveys.residual, this.weightedResidual)
    }
    this.cohorts.pullBack(this.lambda, this.noSlope, this.gradient)
    this.years.addEffectSlopes(this.gradient, 1)
    return value
  }
}
