import type { CommonOptions, MethodDefinition } from '../method'

export const LINE_SEARCHES = ['strong-wolfe', 'wolfe', 'backtracking', 'goldstein', 'exact'] as const
export const TRUST_NORMS = ['2', 'max'] as const
export const FORCING_RULES = ['dembo-steihaug', 'paper-v', 'paper-v-min'] as const
export type LineSearchId = (typeof LINE_SEARCHES)[number]

/** The options of the gradient methods. Each method ignores those that do not apply to it. */
export interface GradientOptions extends CommonOptions {
  /** It has converged when the gradient's 2-norm is at most this. The default is 1e-6. */
  gradientTolerance?: number
  /** The absolute error in a value. Below it, steps are judged by their slopes. */
  valueError?: number
  /**
   * Rescales the variables so that no diagonal curvature at the start is above 1, at the cost of one Hessian
   * product for each. The first steps and `gradientTolerance` are then in the new units.
   */
  rescale?: boolean
  lineSearch?: LineSearchId
  /** c₂ of the Wolfe conditions: the slope must fall to this share of its initial size. */
  slopeShare?: number
  /** The shape of a trust region. */
  trustNorm?: (typeof TRUST_NORMS)[number]
  /** Whether a quasi-Newton matrix starts as a multiple of I that fits the first step, or as I itself. */
  initialScaling?: boolean
  /** β of `broyden-family`: 0 is DFP and 1 is BFGS. */
  beta?: number
  /** How many updates a method of limited memory holds. */
  memory?: number
  /** For `cg-preconditioned`: a definite estimate of the inverse Hessian, times a vector. */
  preconditioner?: (vector: Float64Array) => ArrayLike<number>
  /** The forcing sequence, which sets the relative residual at which a truncated Newton solve stops. */
  forcing?: (typeof FORCING_RULES)[number]
  /** The most conjugate gradient steps in one truncated solve. */
  mostSolverSteps?: number
}

export type GradientMethod = MethodDefinition<GradientOptions>
