import { zeros } from '../../optimise/vectors'
import type { OuterSearch } from '../../laplace/maximise'
import type { Likelihood } from './likelihood'

type Vectors = Pick<OuterSearch, 'start' | 'lower' | 'upper'>

/**
 * Appends ε to the search's slots. The seed also says how the mode of ε moves, so most inner searches then start
 * near enough to need one Hessian. With no catch one is enough anyway, and under REML more than ε would have to move.
 */
export function withPassengers(
  { design, map }: Likelihood,
  { objective, start, lower, upper }: OuterSearch,
): Vectors & { variableOf: number[] } {
  if (!design.hasCatch || design.model.likelihood === 'reml')
    return { variableOf: map.variableOf, start, lower, upper }
  const years = Array.from({ length: design.data.yearCount }, (_, year) => year)
  const extend = (slots: Float64Array, fill: number): Float64Array => {
    const extended = zeros(slots.length + years.length).fill(fill)
    extended.set(slots)
    return extended
  }
  const point = extend(start, 0)
  point.set(objective.start.subarray(0, years.length), start.length)
  return {
    variableOf: map.variableOf.concat(years),
    start: point,
    lower: extend(lower, -Infinity),
    upper: extend(upper, Infinity),
  }
}
