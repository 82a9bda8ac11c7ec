import { largest, times, type Rows } from '../matrices'
import type { Insight } from '../method'
import type { Objective } from '../objective'
import { dot, norm, plus } from '../vectors'
import { GradientSearch, pairBetween, pointAt, type Iterate, type SecantPair } from './gradient-search'
import type { GradientOptions } from './options'
import { ballStep, cubeStep, type TrustStep } from './trust-steps'

/** Where a trust region gets its Hessian. */
export interface HessianSource {
  at(point: Iterate): Rows
  /** Only a quasi-Newton estimate has this. It is called after every trial step, accepted or not. */
  learn?(pair: SecantPair): void
}

/** Thresholds on the ratio of actual to predicted decrease: to accept a step, to keep the radius, and to widen it. */
const RATIO = { taken: 0.1, poor: 0.25, good: 0.75 }

/** Steps to the minimum of a quadratic model within a radius, which follows Powell's rule. */
export class TrustRegion extends GradientSearch {
  radius: number
  /** The last trial's actual decrease, as a share of the one that the model predicted. */
  ratio = NaN

  constructor(
    objective: Objective,
    options: GradientOptions,
    private readonly curvature: HessianSource,
    private readonly solve: TrustStep = options.trustNorm === 'max' ? cubeStep : ballStep,
  ) {
    super(objective, options)
    this.radius = options.stepScale ?? 1
  }

  inspect(): Insight {
    return this.curvature.learn ? { hessian: this.curvature.at(this.point).map((row) => row.slice()) } : {}
  }

  protected trueHessian(): Rows | undefined {
    return this.curvature.learn ? undefined : this.curvature.at(this.point)
  }

  protected advance(): boolean {
    const { point, curvature, objective, valueError } = this
    const hessian = curvature.at(point)
    const step = this.solve(hessian, point.gradient, this.radius)
    const promised = -dot(step, plus(point.gradient, 0.5, times(hessian, step)))
    const x = plus(point.x, 1, step)
    if (!(promised > 0) || x.every((entry, i) => entry === point.x[i])) return false

    const value = objective.value(x)
    // Adding the error to both terms takes the ratio to 1 when the decrease is lost in rounding.
    this.ratio = (point.value - value + valueError) / (promised + valueError)
    const next = this.ratio > RATIO.taken || curvature.learn ? pointAt(objective, x, value) : null
    if (next) curvature.learn?.(pairBetween(point, next))
    if (next && this.ratio > RATIO.taken) this.point = next

    const size = this.solve === cubeStep ? largest(step) : norm(step)
    if (!next || this.ratio < RATIO.poor) this.radius = size / 4
    else if (this.ratio > RATIO.good && size > this.radius / 4) this.radius *= 2
    return true
  }
}
