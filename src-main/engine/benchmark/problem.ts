/** The functions that optimisers are compared on: test problems and likelihoods. */
import type { ReferenceOptimum } from '@shared/results/benchmark'
import { USUAL_TOLERANCES, type LikelihoodSettings } from '@shared/settings/benchmark'
import type { Stock } from '@shared/stock/stock'
import { optimise, type OptimiseOptions } from '../optimise/optimise'
import type { OptimisationProblem } from '../optimise/problem'
import { testProblem } from '../optimise/problems'
import { findLikelihoodMinimum, withLikelihoodProblem } from './likelihood-problem'

export interface TestProblemSource {
  problem: string
  n?: number
  noise: boolean
}

export interface LikelihoodSource extends LikelihoodSettings {
  stock: Stock
}

export type BenchmarkSource = TestProblemSource | LikelihoodSource

/** A problem with no bounds, as one method meets it in one run. */
export interface BenchmarkProblem {
  problem: OptimisationProblem
  /** What the method needs to be told about it. */
  options: Partial<OptimiseOptions>
  /** The value without noise, given the one that was seen. */
  trueValue(x: Float64Array, seen: number): number
  trueGradient: (x: Float64Array) => Float64Array
}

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
  // The noise, too, is in proportion to a large value.
  const usual = USUAL_TOLERANCES[source.noise ? 'noisy' : 'smooth'] * Math.max(Math.abs(minimum), 1)
  return {
    problem: problem.id,
    name: problem.name,
    n: problem.start.length,
    minimum,
    tolerance: tolerance ?? usual,
  }
}
