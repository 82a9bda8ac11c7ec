/** As far from one thread's order as a team can be: each loop runs backwards, and work set aside is done last. */
export const BACKWARDS = {
  map(count, work, onItem) {
    const results = Array.from({ length: count }, (_, k) => work(count - 1 - k)).reverse()
    results.forEach((result) => onItem?.(result))
    return structuredClone(results)
  },
  aside: (work) => () => structuredClone(work()),
}
