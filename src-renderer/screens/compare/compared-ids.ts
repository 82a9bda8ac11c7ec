import type { RouteLocationNormalized } from 'vue-router'

/** The ids of the runs to compare. They are kept in the URL, so that they survive going back and reloading. */
export function comparedIds({ query }: RouteLocationNormalized): number[] {
  return [...new Set(String(query.runs).match(/\d+/g)?.map(Number))]
}
