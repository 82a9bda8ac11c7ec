/**
 * Threads that all run the same analysis, and divide its long loops between them. Every member must make the same
 * calls in the same order, and an item's result must not depend on what was computed before it. The analysis then
 * comes out the same for any number of threads.
 */
export interface Team {
  /** As `Array.from`, but another member may compute any item. `onItem` is called for each, in order. */
  map<Result>(count: number, work: (index: number) => Result, onItem?: (result: Result) => void): Result[]
  /**
   * For work that cannot be divided. The first member to get here does it, while the others go on to what follows.
   * The function returned waits for its result.
   */
  aside<Result>(work: () => Result): () => Result
}

export const ALONE: Team = {
  map: (count, work, onItem) =>
    Array.from({ length: count }, (_, index) => {
      const result = work(index)
      onItem?.(result)
      return result
    }),
  aside(work) {
    const result = work()
    return () => result
  },
}
