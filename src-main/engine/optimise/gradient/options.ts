import type { CommonOptions, MethodDefinition } from '../method'

export const LINE_SEARCHES = ['strong-wolfe', 'wolfe', 'backtracking', 'goldstein', 'exact'] as const
export const TRUST_NORMS = ['2', 'max'] as const
export const FORCING_RULES = ['dembo-steihaug', 'paper-v', 'paper-v-min'] as const
export type LineSearchId = (typeof LINE_SEARCHES)[number]

/** A method passes over the options that are not its own. */
export interface GradientOptions extends CommonOptions {
  /** It has converged when the gradient's 2-norm is at most this. The default is 1e-6. */
  gradientTolerance?: number
  /** The absolute error in a value. Below it, steps are judged by their slopes. */
  valueError?: number
  /**
   * Spends a Hessian product on each variable at the start, and searches in units in which no curvature there is
   * above 1. The first steps and `gradientTolerance` are then in those units.
   */
  rescale?: boolean
  lineSearch?: LineSearchId
  /** c₂ of the Wolfe conditions: the share of its first size that the slope must fall to. */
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
  /** The rule for the residual at which a truncated solve stops. */
  forcing?: (typeof FORCING_RULES)[number]
  /** The most conjugate gradient steps in one truncated solve. */
  mostSolverSteps?: number
}

export type GradientMethod = MethodDefinition<GradientOptions>
