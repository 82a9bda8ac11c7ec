import { BoundTransform, type NearBound, type Transformed } from './bound-transform'
import { errorIn, type Objective } from './objective'
import { completePattern, toVector, type OptimisationProblem } from './problem'

/** A problem with its bounds transformed away, and the map from its free variables back to the bounded ones. */
export interface UnconstrainedProblem {
  problem: OptimisationProblem
  toBounded(free: Float64Array): Float64Array
  boundsNear(free: Float64Array): NearBound[]
}

/** Takes the bounds out by a change of variable, so that every method can keep to them. Fixed variables drop out. */
export function removeBounds(original: OptimisationProblem): UnconstrainedProblem {
  const { lower, upper, start } = original
  if (!lower && !upper) return { problem: original, toBounded: (free) => free.slice(), boundsNear: () => [] }

  const base = Float64Array.from(start, (value, i) =>
    Math.min(Math.max(value, lower?.[i] ?? -Infinity), upper?.[i] ?? Infinity),
  )
  const moving = [...base.keys()].filter((i) => (lower?.[i] ?? -Infinity) < (upper?.[i] ?? Infinity))
  const transforms = moving.map((i) => new BoundTransform(lower?.[i] ?? -Infinity, upper?.[i] ?? Infinity))
  const transformAll = (free: Float64Array): Transformed[] =>
    transforms.map((transform, k) => transform.toBounded(free[k]))
  const toBounded = (free: Float64Array): Float64Array => {
    const x = base.slice()
    transforms.forEach((transform, k) => (x[moving[k]] = transform.toBounded(free[k])[0]))
    return x
  }

  const boundsNear = (free: Float64Array): NearBound[] =>
    transforms.flatMap((transform, variable) => {
      const edge = transform.boundNear(free[variable])
      return edge ? { variable, ...edge } : []
    })

  const problem: OptimisationProblem = {
    start: transforms.map((transform, k) => transform.toFree(base[moving[k]])),
    value: (free) => original.value(toBounded(free)),
  }
  if (original.pattern) {
    const rows = completePattern(original.pattern)
    const positionOf = new Map(moving.map((i, k) => [i, k]))
    problem.pattern = moving.map((i) => rows[i].flatMap((j) => positionOf.get(j) ?? []))
  }
  const gradientAt = original.gradient?.bind(original)
  const hessianAt = original.hessian?.bind(original)
  const productAt = original.hessianProduct?.bind(original)
  if (!gradientAt) return { problem, toBounded, boundsNear }

  // The chain rule for second derivatives needs the gradient, usually at the point where it was last taken, so keep
  // that one.
  let last: { free: Float64Array; gradient: Float64Array } | undefined
  const boundedGradient = (free: Float64Array): Float64Array => {
    if (!last?.free.every((value, k) => value === free[k]))
      last = { free: free.slice(), gradient: toVector(gradientAt(toBounded(free)), base.length, 'gradient') }
    return last.gradient
  }
  problem.gradient = (free) => {
    last = undefined
    const gradient = boundedGradient(free)
    return transformAll(free).map(([, slope], k) => slope * gradient[moving[k]])
  }
  if (hessianAt) {
    problem.hessian = (free) => {
      const [transformed, gradient, rows] = [
        transformAll(free),
        boundedGradient(free),
        hessianAt(toBounded(free)),
      ]
      return moving.map((i, k) =>
        moving.map(
          (j, m) =>
            transformed[k][1] * rows[i][j] * transformed[m][1] +
            (k === m ? transformed[k][2] * gradient[i] : 0),
        ),
      )
    }
  }
  if (productAt) {
    problem.hessianProduct = (free, vector) => {
      const [transformed, gradient] = [transformAll(free), boundedGradient(free)]
      const spread = new Float64Array(base.length)
      moving.forEach((i, k) => (spread[i] = transformed[k][1] * vector[k]))
      const product = productAt(toBounded(free), spread)
      return moving.map(
        (i, k) => transformed[k][1] * product[i] + transformed[k][2] * gradient[i] * vector[k],
      )
    }
  }
  return { problem, toBounded, boundsNear }
}

/**
 * The transform is flat at a bound, so any bound looks stationary to the method. This tries a point just inside
 * each bound that the search ended at: if that is lower, the end is no minimum. A variable that does belong on its
 * bound is put exactly on it.
 */
export function checkActiveBounds(
  end: { x: Float64Array; value: number },
  unbounded: UnconstrainedProblem,
  objective: Objective,
  valueError = 0,
): { x: Float64Array; value: number; isMinimum: boolean } {
  let { x, value } = end
  const error = errorIn(value, valueError)
  for (const { variable, on, inside } of unbounded.boundsNear(x)) {
    const [xInside, xOn] = [x.with(variable, inside), x.with(variable, on)]
    const valueInside = objective.value(xInside)
    if (valueInside < value - error) return { x: xInside, value: valueInside, isMinimum: false }
    const valueOn = objective.value(xOn)
    if (valueOn <= value + error) [x, value] = [xOn, valueOn]
  }
  return { x, value, isMinimum: true }
}
