import type { RouteLocationNormalized } from 'vue-router'

/** The choice lives in the address, so that it survives going back and reloading. */
export function comparedIds({ query }: RouteLocationNormalized): number[] {
  return [...new Set(String(query.runs).match(/\d+/g)?.map(Number))]
}
