/** One optimiser on one test problem. Nothing is stored. */
import { optimise, type OptimiseOptions, type OptimiseResult } from '@main/engine/optimise/optimise'
import {
  PROBLEMS,
  testProblem,
  type TestProblem,
  type TestProblemOptions,
} from '@main/engine/optimise/problems'
import { REASON_TEXTS } from '@main/engine/optimise/reasons'
import { METHODS } from '@main/engine/optimise/registry'
import { InputError } from '@shared/stock/messages'

export interface TestRunInput
  extends
    TestProblemOptions,
    Pick<
      OptimiseOptions,
      'method' | 'target' | 'stepScale' | 'mostEvaluations' | 'gradientTolerance' | 'onStep'
    > {
  problem: string
  lineSearch?: string
}

export interface TestRun extends Omit<OptimiseResult, 'x' | 'trace' | 'error'> {
  method: string
  problem: string
  n: number
  x: number[]
  /** The value at x without noise. */
  trueF: number
  /** The reason, in words. */
  message: string
}

/** A flat valley should not end a search short of the target that it was given. */
const GRADIENT_TOLERANCE_WITH_TARGET = 1e-10

export const testCatalogue = { methods: METHODS, problems: PROBLEMS }

/** The library refuses an unknown id, size or option with a RangeError. */
function asInputError(error: unknown): unknown {
  return error instanceof RangeError ? new InputError({ code: 'invalid-input', cause: error.message }) : error
}

export function checkedProblem(id: string, n?: number): TestProblem {
  try {
    return testProblem(id, { n })
  } catch (error) {
    throw asInputError(error)
  }
}

export function runTestProblem({ problem: id, n, noise, seed, ...options }: TestRunInput): TestRun {
  try {
    const problem = testProblem(id, { n, noise, seed })
    if (options.target !== undefined) options.gradientTolerance ??= GRADIENT_TOLERANCE_WITH_TARGET
    const { x, f, reason, steps, evaluations, gradients, hessians, hessianProducts, seconds } = optimise(
      problem,
      options as OptimiseOptions,
    )
    return {
      method: options.method,
      problem: id,
      n: x.length,
      reason,
      message: `The search ${REASON_TEXTS[reason]}.`,
      f,
      trueF: problem.trueValue(x),
      x: [...x],
      steps,
      evaluations,
      gradients,
      hessians,
      hessianProducts,
      seconds,
    }
  } catch (error) {
    throw asInputError(error)
  }
}
