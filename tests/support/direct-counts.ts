/** Runs direct searches by the rules of the papers' tables. */
import { optimise } from '@main/engine/optimise/optimise'
import { testProblem } from '@main/engine/optimise/problems'
import { median, stepScales } from '../benchmarks/measure'
import reference from '../fixtures/optimisers.json'

export const rowsOf = (table) => {
  const { columns, rows } = reference.tables[table]
  return rows.map((row) => Object.fromEntries(columns.map((column, k) => [column, row[k]])))
}

/** Each says when a run stops, and the true value at or below which it has solved its problem. */
export const RULES = {
  toTarget: { target: 1e-5, solved: 1e-5 },
  noisyToTarget: { noise: true, target: 1e-2, solved: 1e-2 },
  toShortSteps: { stepTolerance: 1e-7, solved: 1e-10 },
  noisyToShortSteps: { noise: true, stepTolerance: 1e-4, solved: 1e-2 },
}

/** The evaluations of one run, or Infinity if it fails. A target is for the value without noise. */
export function countOf(method, { problem: id, n }, rule, { stepScale = 1, seed = 1, startFrom } = {}) {
  const { noise, target = -Infinity, stepTolerance, solved } = rule
  const problem = testProblem(id, { n, noise, seed })
  let hasArrived = false
  const value = (x) => {
    const seen = problem.value(x)
    hasArrived = (noise && target > 0 ? problem.trueValue(x) : seen) <= target
    return seen
  }
  const { evaluations, x } = optimise(
    { start: startFrom?.(problem.start, seed) ?? problem.start, pattern: problem.pattern, value },
    {
      method,
      stepScale,
      stepTolerance,
      mostEvaluations: Math.max(20_000, 400 * n),
      isCancelled: () => hasArrived,
    },
  )
  return hasArrived || (target < 0 && problem.trueValue(x) <= solved) ? evaluations : Infinity
}

export function medianCount(method, row, rule, { runs = 25, startFrom } = {}) {
  const counts = stepScales(runs).map((stepScale, k) =>
    countOf(method, row, rule, { stepScale, seed: k + 1, startFrom }),
  )
  return { median: median(counts), solved: counts.filter(Number.isFinite).length, runs }
}
