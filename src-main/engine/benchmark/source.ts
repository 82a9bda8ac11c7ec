/** What optimisers are compared on: a test problem, or a stock's likelihood. */
import type { ReferenceOptimum } from '@shared/runs/benchmark/schema'
import { USUAL_TOLERANCES } from '@shared/settings/benchmark'
import { optimise } from '../optimise/optimise'
import { testProblem } from '../optimise/problems'
import { findLikelihoodMinimum, withLikelihoodProblem, type LikelihoodSource } from './likelihood-problem'
import type { BenchmarkProblem } from './meter'

export interface TestProblemSource {
  problem: string
  n?: number
  noise: boolean
}

export type BenchmarkSource = TestProblemSource | LikelihoodSource

const TO_THE_END = { method: 'lbfgs', gradientTolerance: 1e-10, mostEvaluations: 20_000 }

export function withBenchmarkProblem<Result>(
  source: BenchmarkSource,
  { method, seed }: { method: string; seed: number },
  use: (benchmarked: BenchmarkProblem) => Result,
): Result {
  if ('stock' in source) return withLikelihoodProblem(source, method, use)
  const problem = testProblem(source.problem, { ...source, seed })
  return use({
    problem,
    options: {},
    trueValue: (x, seen) => (source.noise ? problem.trueValue(x) : seen),
    trueGradient: (x) => problem.gradient(x),
  })
}

/** Finds the minimum that the methods are to reach. A null tolerance is the usual one. */
export function findReferenceMinimum(source: BenchmarkSource, tolerance: number | null): ReferenceOptimum {
  if ('stock' in source) return findLikelihoodMinimum(source, tolerance ?? USUAL_TOLERANCES.likelihood)
  const problem = testProblem(source.problem, { n: source.n })
  // A printed minimum other than 0 is rounded, and for some sizes there is none.
  const minimum = problem.minimum === 0 ? 0 : optimise(problem, TO_THE_END).f
  // Noise grows with the value, so the tolerance grows with a large minimum too.
  const usual = USUAL_TOLERANCES[source.noise ? 'noisy' : 'smooth'] * Math.max(Math.abs(minimum), 1)
  return {
    problem: problem.id,
    name: problem.name,
    n: problem.start.length,
    minimum,
    tolerance: tolerance ?? usual,
  }
}
