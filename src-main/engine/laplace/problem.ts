/** What the searches and the standard errors need of a model. Nothing in this folder knows of fish. */
import { zeros } from '../optimise/vectors'
import type { Curvature } from './curvature'

/** Where an array starts in a kernel's memory. */
export type Address = number

/** What every model's WebAssembly exports. F is minus the log joint density. A bool crosses as 0 or 1. */
export interface LaplaceKernel {
  /** F at the current point, and its gradient; Infinity if that is infeasible. */
  evaluateJoint(): number
  /**
   * Moves the point to the mode by Newton's method, and gives minus the Laplace approximation there.
   * `isRough` is that of `InnerTolerance`. `isWarm` says that only the parameters have moved since the last call, whose Hessian may then serve again.
   */
  findMode(
    decrementTolerance: number,
    gradientTolerance: number,
    maxSteps: number,
    isRough?: number,
    isWarm?: number,
  ): number
  /** The Newton decrement at which that search stopped. */
  decrementAtMode(): number
  /** After `findMode`. Gives what its value lacks because the search stopped short of the mode. */
  updateLaplaceGradient(): number
  /** After `updateLaplaceGradient`: the variance of a reported value, at fixed parameters. */
  varianceAtMode(variable: number): number
  /** After `findMode`: the move of the integrated variables, -H⁻¹ gradient, that cancels a gradient. */
  solveAtMode(gradient: Address, step: Address): void
  /** After `findMode`. Turns standard normals, one for each integrated variable, into a draw less the mode. */
  deviationFromMode(normals: Address, deviation: Address): void
  /** The seed is the Hessian of F over every free variable. It starts the outer search's own Hessian. */
  assembleSeed(exact: number, withoutRandomEffects: number): void
  /** Factors the seed, a first guess at the outer Hessian, with `damping` on its diagonal. Gives 0 if that fails. */
  factorSeed(damping: Address): number
  solveSeed(gradient: Address, step: Address): void
}

/** The outer search has a slot for each free parameter. Variables that are tied share a slot, and fixed ones have none. */
export interface ParameterMap {
  /** By variable: -1 for random effects and for fixed parameters. Tied parameters share a slot. */
  slotOf: number[]
  /** By slot: its first variable. */
  variableOf: number[]
  /** By slot: whether REML integrates it out, so that the inner search owns it. */
  integrated: boolean[]
  lower: number[]
  upper: number[]
}

/** What a model knows of its own likelihood's shape, without which a search would be slow or unsafe. */
export interface SearchHints {
  /** Whether the outer search should predict how the mode moves. */
  readonly predictsMode: boolean
  /** A quasi-Newton search that has taken this many steps is going nowhere. */
  readonly maxSteps: number
  /** See crawling.ts. */
  readonly stopsIfCrawling?: boolean
  /** Whether the inner problem can have several modes. See folds.ts. */
  readonly hasFolds: boolean
  /** The rounding error of F. */
  readonly roundingError: number
  /** The longest safe move of a variable from `value`, in the direction of `move`. */
  longestMove(variable: number, value: number, move: number): number
  /** What to add to the seed's diagonal where the objective has this slope. */
  damping(variable: number, slope: number): number
  /** For a search on values alone, from the current point. */
  firstStep(variable: number): number
  /** For each random effect, those that it interacts with. */
  innerPattern(): number[][]
  /** For each slot, the slots that it interacts with. Weak links may be left out. */
  outerPattern(): number[][]
  /** The size of change in a variable that matters, for finite differences. */
  scaleOf(variable: number, value: number): number
  /** Whether the objective can flatten out on the way to this variable's lower bound. */
  hasFlatTail(variable: number): boolean
  /** Whether the variable does nothing while these others are at their bounds. */
  isIdle(variable: number, isAtBound: (variable: number) => boolean): boolean
  /** For a model whose parameters grow in number with the length of the series. */
  band?(): Band
}

/**
 * All the random effects, and the parameters that each belong to one stretch of time, in the order of time. None of
 * them may be tied, and the model's reported values must be linear, each with one of them at most.
 */
export interface Band {
  variables: number[]
  times: number[]
  /** Two of them meet in F only if their times are no further apart than this. */
  reach: number
}

/**
 * A model loaded into its kernel, with views of the arrays that the two share. They are all by variable, and
 * the random effects come first.
 */
export interface LaplaceProblem {
  readonly kernel: LaplaceKernel
  readonly map: ParameterMap
  readonly hints: SearchHints
  readonly randomEffectCount: number
  /** The current point: the kernel reads it, and its inner search moves it. */
  readonly values: Float64Array
  readonly jointGradient: Float64Array
  readonly laplaceGradient: Float64Array
  /** The Newton step that the last inner search stopped short of. */
  readonly unusedStep: Float64Array
  /** Room for passing vectors to the kernel and back. */
  readonly seedDamping: Float64Array
  readonly seedGradient: Float64Array
  readonly seedStep: Float64Array
  /** How many values and gradients of the Laplace objective have been asked for. */
  readonly counts: { evaluations: number; gradients: number }
  /** The values that get standard errors: one for each variable, and then any others that the model derives. */
  reportedValues(): Float64Array
  /** The information at the last mode, by its `exact` Hessian or Gauss-Newton's. With it, the search is `Scoring`. */
  readonly curvature?: (exact: boolean) => Curvature
  /** For an inner problem too stiff for any method but Newton's. Null if there is none at the current point. */
  precondition?(): Preconditioner | null
}

/** New coordinates for the random effects, in which the Hessian near one point is about the identity. */
export interface Preconditioner {
  /** The move from that point, which holds until the next call. */
  toMove(whitened: Float64Array): Float64Array
  /** Takes a gradient into the new coordinates. */
  whiten(gradient: Float64Array): void
}

/** The inner search stops at whichever it meets first. */
export interface InnerTolerance {
  decrement: number
  gradientNorm: number
  /** Lets it step by a Hessian more than once. It then stops just inside the tolerance, where Newton's method ends far inside. */
  isRough?: boolean
}

/** Picks each slot's value out of a point that has a value for each variable. */
export function bySlot({ variableOf }: ParameterMap, values: Float64Array): Float64Array {
  const x = zeros(variableOf.length)
  for (let slot = 0; slot < x.length; slot++) x[slot] = values[variableOf[slot]]
  return x
}
