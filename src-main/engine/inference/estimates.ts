import type { Estimate } from '@shared/results/estimates'
import { isAtBound, PARAMETERS, SCALES } from '@shared/settings/parameters'
import type { Uncertainty } from '../laplace/uncertainty'
import type { Likelihood, Parameter, Point } from '../models/model'

/** A parameter's value on the scale that analysts use, not the one on which it is searched. */
export function valueOf({ parameter, variable }: Parameter, point: Point): number {
  return SCALES[PARAMETERS[parameter].scale].fromVariable(point[variable])
}

/** The table of a fit's estimates, with standard errors by the delta method. */
export function estimatesAt(
  { hints }: Likelihood,
  parameters: Parameter[],
  point: Point,
  { standardErrors, atBound }: Uncertainty,
): Estimate[] {
  return parameters.map((one) => {
    const { variable, isFixed, lower, ...key } = one
    const value = valueOf(one, point)
    const error = standardErrors[variable]
    const status = (): Estimate['status'] => {
      if (isFixed) return 'fixed'
      if (hints.isIdle(variable, (other) => atBound.has(other))) return 'idle'
      const isHeld = atBound.has(variable) || point[variable] <= lower || isAtBound(key.parameter, value)
      return isHeld ? 'at-bound' : 'estimated'
    }
    const standardError =
      error === null ? null : SCALES[PARAMETERS[key.parameter].scale].slopeAt(value) * error
    return { ...key, value, standardError, status: status() }
  })
}
