/** Searching in units that even out the variables' curvatures. */
import type { Insight, Search } from './method'
import { Objective } from './objective'
import { SearchStopped } from './reasons'

const multiplied = (vector: ArrayLike<number>, units: Float64Array): Float64Array =>
  units.map((unit, i) => vector[i] * unit)

const divided = (vector: ArrayLike<number>, units: Float64Array): Float64Array =>
  units.map((unit, i) => vector[i] / unit)

/**
 * Each variable's unit, 1/√curvature at the start. No unit is above 1, since a variable that is flat there may not
 * stay so.
 */
function unitsAtStart(objective: Objective): Float64Array {
  const { start } = objective
  const curvatures = objective.hessianDiagonal(start, objective.gradient(start))
  return curvatures.map((curvature) => 1 / Math.sqrt(Math.max(Math.abs(curvature), 1)))
}

/** The objective in the new units. Every call goes through `own`, which keeps the counts and applies the limits. */
class RescaledObjective extends Objective {
  constructor(
    private readonly own: Objective,
    private readonly units: Float64Array,
  ) {
    super(
      {
        start: divided(own.start, units),
        value: (x) => own.value(multiplied(x, units)),
        gradient: (x) => multiplied(own.gradient(multiplied(x, units)), units),
        pattern: own.hasPattern ? own.pattern : undefined,
      },
      { mostEvaluations: Infinity },
    )
  }

  override hessianProduct(
    x: Float64Array,
    gradient: Float64Array,
    vector: Float64Array,
    byDifferences?: boolean,
  ): Float64Array {
    const { own, units } = this
    const product = own.hessianProduct(
      multiplied(x, units),
      divided(gradient, units),
      multiplied(vector, units),
      byDifferences,
    )
    return multiplied(product, units)
  }

  override hessian(x: Float64Array, gradient: Float64Array, byDifferences?: boolean): Float64Array[] {
    const { own, units } = this
    return own
      .hessian(multiplied(x, units), divided(gradient, units), byDifferences)
      .map((row, i) => row.map((entry, j) => units[i] * entry * units[j]))
  }
}

/** Runs the search that `create` makes in the new units, and reports its points in the original ones. */
export function rescaled(objective: Objective, create: (objective: Objective) => Search): Search {
  if (objective.value(objective.start) === Infinity) throw new SearchStopped('infeasible-start')
  const units = unitsAtStart(objective)
  const search = create(new RescaledObjective(objective, units))
  return {
    get x() {
      return multiplied(search.x, units)
    },
    get value() {
      return search.value
    },
    step: () => search.step(),
    inspect: (): Insight => ({
      hessian: search
        .inspect?.()
        .hessian?.map((row, i) => divided(row, units).map((entry) => entry / units[i])),
    }),
  }
}
