/** Minus a stock's Laplace log-likelihood, from where a fit's second phase starts. */
import type { ReferenceOptimum } from '@shared/runs/benchmark/schema'
import { InputError } from '@shared/stock/messages'
import { maximiseLikelihood, DEFAULT_OPTIMISERS } from '../laplace/maximise'
import { gradientSetup } from '../laplace/gradient-search'
import { directOptions } from '../laplace/gss-search'
import { onGradientNorm, TIGHT } from '../laplace/objective'
import { removeBounds } from '../optimise/bounds'
import type { OptimiseOptions } from '../optimise/optimise'
import type { OptimisationProblem } from '../optimise/problem'
import { findMethod } from '../optimise/registry'
import type { ModelSettings } from '@shared/settings/model'
import { outerSearch } from '../laplace/outer-search'
import { modelOf, type Likelihood, type Point } from '../models/model'
import type { LikelihoodSettings } from '@shared/settings/benchmark'
import type { Stock } from '@shared/stock/stock'
import type { BenchmarkProblem } from './meter'

export interface LikelihoodSource extends LikelihoodSettings {
  stock: Stock
}

function withStart<Result>(
  { stock, model: choices }: LikelihoodSource,
  use: (likelihood: Likelihood, start: Point, settings: ModelSettings) => Result,
): Result {
  const model = modelOf(stock, choices)
  return model.withLikelihood((likelihood) => use(likelihood, likelihood.firstStart(), model.settings))
}

export function findLikelihoodMinimum(source: LikelihoodSource, tolerance: number): ReferenceOptimum {
  return withStart(source, (likelihood, start, model) => {
    const { counts } = likelihood
    counts.evaluations = counts.gradients = 0
    const { logLik, exit } = maximiseLikelihood(likelihood, DEFAULT_OPTIMISERS, start)
    if (logLik === -Infinity) {
      throw new InputError({
        code: 'cannot-start',
        cause: 'The likelihood of this model cannot be evaluated for these data.',
        remedy: 'Find a model that can be fitted first.',
      })
    }
    const { lower, upper } = outerSearch(likelihood, 'newton', start)
    return {
      problem: 'likelihood',
      name: `The likelihood of ${source.stock.name}`,
      n: lower.filter((bound, slot) => bound < upper[slot]).length,
      minimum: -logLik,
      tolerance,
      ownSearch: { ...counts, converged: exit === 'converged', model },
    }
  })
}

/** Each method is set up as it would be in a fit, but that an inner tolerance is either fixed or tight throughout. */
export function withLikelihoodProblem<Result>(
  source: LikelihoodSource,
  method: string,
  use: (benchmarked: BenchmarkProblem) => Result,
): Result {
  const { inner, innerTolerance } = source
  return withStart(source, (likelihood, start) => {
    const search = outerSearch(likelihood, inner, start)
    const tolerance = innerTolerance === null ? TIGHT : onGradientNorm(innerTolerance)
    const onValues = (): { problem: OptimisationProblem; options: Partial<OptimiseOptions> } => ({
      problem: {
        ...search,
        value: (x) => search.objective.value(x, tolerance),
        pattern: likelihood.hints.outerPattern(),
      },
      options: directOptions(likelihood, search),
    })
    const { problem, options } =
      findMethod(method).uses === 'values'
        ? onValues()
        : gradientSetup(likelihood, search, innerTolerance, method)
    // True values come from a second search with its own warm start, so that measuring never helps the method.
    const onlooker = outerSearch(likelihood, 'newton', start)
    const truth = removeBounds(gradientSetup(likelihood, onlooker, null, 'bfgs').problem).problem
    return use({
      problem: removeBounds(problem).problem,
      options,
      trueValue: (x, seen) => (innerTolerance === null ? seen : truth.value(x)),
      trueGradient: (x) => Float64Array.from(truth.gradient?.(x) ?? []),
    })
  })
}
