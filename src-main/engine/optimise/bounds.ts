import { Fold, type Edge, type Folded } from './fold'
import { errorIn, type Objective } from './objective'
import { completePattern, toVector, type OptimisationProblem } from './problem'

/** A problem with no bounds, and the way back to the variables of the one that it came from. */
export interface Unbounded {
  problem: OptimisationProblem
  toBounded(free: Float64Array): Float64Array
  edgesNear(free: Float64Array): Edge[]
}

/** Takes the bounds out by a change of variable, so that every method can keep to them. Fixed variables drop out. */
export function removeBounds(original: OptimisationProblem): Unbounded {
  const { lower, upper, start } = original
  if (!lower && !upper) return { problem: original, toBounded: (free) => free.slice(), edgesNear: () => [] }

  const base = Float64Array.from(start, (value, i) =>
    Math.min(Math.max(value, lower?.[i] ?? -Infinity), upper?.[i] ?? Infinity),
  )
  const moving = [...base.keys()].filter((i) => (lower?.[i] ?? -Infinity) < (upper?.[i] ?? Infinity))
  const folds = moving.map((i) => new Fold(lower?.[i] ?? -Infinity, upper?.[i] ?? Infinity))
  const foldAll = (free: Float64Array): Folded[] => folds.map((fold, k) => fold.toBounded(free[k]))
  const toBounded = (free: Float64Array): Float64Array => {
    const x = base.slice()
    folds.forEach((fold, k) => (x[moving[k]] = fold.toBounded(free[k])[0]))
    return x
  }

  const edgesNear = (free: Float64Array): Edge[] =>
    folds.flatMap((fold, variable) => {
      const edge = fold.edgeNear(free[variable])
      return edge ? { variable, ...edge } : []
    })

  const problem: OptimisationProblem = {
    start: folds.map((fold, k) => fold.toFree(base[moving[k]])),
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
  if (!gradientAt) return { problem, toBounded, edgesNear }

  // The second derivatives need the gradient too, and are asked for where it was last taken.
  let last: { free: Float64Array; gradient: Float64Array } | undefined
  const boundedGradient = (free: Float64Array): Float64Array => {
    if (!last?.free.every((value, k) => value === free[k]))
      last = { free: free.slice(), gradient: toVector(gradientAt(toBounded(free)), base.length, 'gradient') }
    return last.gradient
  }
  problem.gradient = (free) => {
    last = undefined
    const gradient = boundedGradient(free)
    return foldAll(free).map(([, slope], k) => slope * gradient[moving[k]])
  }
  if (hessianAt) {
    problem.hessian = (free) => {
      const [folded, gradient, rows] = [foldAll(free), boundedGradient(free), hessianAt(toBounded(free))]
      return moving.map((i, k) =>
        moving.map(
          (j, m) => folded[k][1] * rows[i][j] * folded[m][1] + (k === m ? folded[k][2] * gradient[i] : 0),
        ),
      )
    }
  }
  if (productAt) {
    problem.hessianProduct = (free, vector) => {
      const [folded, gradient] = [foldAll(free), boundedGradient(free)]
      const spread = new Float64Array(base.length)
      moving.forEach((i, k) => (spread[i] = folded[k][1] * vector[k]))
      const product = productAt(toBounded(free), spread)
      return moving.map((i, k) => folded[k][1] * product[i] + folded[k][2] * gradient[i] * vector[k])
    }
  }
  return { problem, toBounded, edgesNear }
}

/**
 * A bound looks like a minimum to the method whichever way the function slopes there, so this looks inside each
 * that the search ended at. A variable that does belong on its bound is put exactly on it.
 */
export function settleOnBounds(
  end: { x: Float64Array; value: number },
  unbounded: Unbounded,
  objective: Objective,
  valueError = 0,
): { x: Float64Array; value: number; isMinimum: boolean } {
  let { x, value } = end
  const error = errorIn(value, valueError)
  for (const { variable, on, inside } of unbounded.edgesNear(x)) {
    const [xInside, xOn] = [x.with(variable, inside), x.with(variable, on)]
    const valueInside = objective.value(xInside)
    if (valueInside < value - error) return { x: xInside, value: valueInside, isMinimum: false }
    const valueOn = objective.value(xOn)
    if (valueOn <= value + error) [x, value] = [xOn, valueOn]
  }
  return { x, value, isMinimum: true }
}
