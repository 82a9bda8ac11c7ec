/** Which variables of the likelihood interact, for the sparse methods. */
import type { Design } from '../design'
import type { Likelihood } from '../likelihood'

/** For each year's ε, the years that it interacts with: a band as wide as a cohort's life. */
export function yearPattern({ data, model, chains, surveys }: Design): number[][] {
  const yearsBehind = (index: number): number[] => {
    const node = surveys.node[index]
    return chains.source.slice(chains.anchor[node] + 1, node + 1)
  }
  const byIndex = surveys.node.map((_, index) => yearsBehind(index))
  // A year effect ties together all the indices of its survey and year.
  const byGroup = surveys.groupStart.map((start, group) => [
    ...new Set(byIndex.slice(start, surveys.groupEnd[group]).flat()),
  ])
  const rows = Array.from({ length: data.yearCount }, (_, year) => new Set([year]))
  if (model.ar1) rows.slice(1).forEach((row, yearBefore) => row.add(yearBefore))
  for (const years of [...byIndex, ...byGroup]) for (const t of years) for (const u of years) rows[t].add(u)
  return rows.map((row) => [...row])
}

/**
 * By slot. Two cohorts' sizes interact through the years that they share, and otherwise barely at all; every
 * other parameter interacts with everything.
 */
export function outerPattern({ design: { at, data }, map }: Likelihood): number[][] {
  const cohorts = map.variableOf.map((variable) =>
    variable >= at.logSize ? data.cohorts[variable - at.logSize] : null,
  )
  return cohorts.map((a) =>
    cohorts.flatMap((b, slot) =>
      !a ||
      !b ||
      (a.firstYear < b.firstYear + b.catches.length && b.firstYear < a.firstYear + a.catches.length)
        ? slot
        : [],
    ),
  )
}
