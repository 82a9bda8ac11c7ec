/** The functions that optimisers are raced on, behind one face. */
import type { Course } from '@shared/results/race'
import { USUAL_TOLERANCES, type LikelihoodSettings } from '@shared/settings/race'
import type { Stock } from '@shared/stock/stock'
import { optimise, type OptimiseOptions } from '../optimise/optimise'
import type { Problem } from '../optimise/problem'
import { testProblem } from '../optimise/problems'
import { likelihoodCourse, withLikelihoodArena } from './likelihood-arena'

export interface TestSubject {
  problem: string
  n?: number
  noise: boolean
}

export interface LikelihoodSubject extends LikelihoodSettings {
  stock: Stock
}

export type Subject = TestSubject | LikelihoodSubject

/** A problem with no bounds, as one method meets it in one run. */
export interface Arena {
  problem: Problem
  /** What the method needs to be told about it. */
  options: Partial<OptimiseOptions>
  /** The value without noise, given the one that was seen. */
  trueValue(x: Float64Array, seen: number): number
  trueGradient: (x: Float64Array) => Float64Array
}

const TO_THE_END = { method: 'lbfgs', gradientTolerance: 1e-10, mostEvaluations: 20_000 }

export function withArena<Result>(
  subject: Subject,
  { method, seed }: { method: string; seed: number },
  use: (arena: Arena) => Result,
): Result {
  if ('stock' in subject) return withLikelihoodArena(subject, method, use)
  const problem = testProblem(subject.problem, { ...subject, seed })
  return use({
    problem,
    options: {},
    trueValue: (x, seen) => (subject.noise ? problem.trueValue(x) : seen),
    trueGradient: (x) => problem.gradient(x),
  })
}

/** Finds the minimum that the methods are to reach. A null tolerance is the usual one. */
export function surveyCourse(subject: Subject, tolerance: number | null): Course {
  if ('stock' in subject) return likelihoodCourse(subject, tolerance ?? USUAL_TOLERANCES.likelihood)
  const problem = testProblem(subject.problem, { n: subject.n })
  // A printed minimum other than 0 is rounded, and for some sizes there is none.
  const minimum = problem.minimum === 0 ? 0 : optimise(problem, TO_THE_END).f
  // The noise, too, is in proportion to a large value.
  const usual = USUAL_TOLERANCES[subject.noise ? 'noisy' : 'smooth'] * Math.max(Math.abs(minimum), 1)
  return {
    problem: problem.id,
    name: problem.name,
    n: problem.start.length,
    minimum,
    tolerance: tolerance ?? usual,
  }
}
