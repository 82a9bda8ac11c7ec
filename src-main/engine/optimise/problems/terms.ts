/**
 * Adds up an objective term by term, so that one formula gives its value, its gradient and its Hessian's pattern.
 * After each term, `slope` names every variable in it.
 */
export class Terms {
  total = 0
  private chainFactor = 0

  /** `members`, if given, collects the variables of each term. */
  constructor(
    private readonly gradient?: Float64Array,
    private readonly members?: number[][],
  ) {
    gradient?.fill(0)
  }

  /** Adds weight × residual². The slopes that follow are the residual's. */
  square(residual: number, weight = 1): this {
    return this.add(weight * residual * residual, 2 * weight * residual)
  }

  add(term: number, chainFactor = 1): this {
    this.total += term
    this.chainFactor = chainFactor
    this.members?.push([])
    return this
  }

  slope(variable: number, derivative: number): this {
    if (this.gradient) this.gradient[variable] += this.chainFactor * derivative
    this.members?.at(-1)?.push(variable)
    return this
  }
}

/** The sizes that a problem comes in. */
export interface Sizes {
  usual: number
  least: number
  most: number
  multipleOf: number
}

export interface ProblemDefinition {
  name: string
  source: string
  sizes: Sizes
  /** Coordinate i (from 0) of the starting point. */
  start(i: number, n: number): number
  /** The least value, or null where it is not known. It is 0 if this is left out. */
  minimum?(n: number): number | null
  terms(x: Float64Array, sum: Terms): void
}

const MAX_VARIABLES = 3000

export function anySize(usual: number, limits: Partial<Sizes> = {}): Sizes {
  return { usual, least: limits.multipleOf ?? 2, most: MAX_VARIABLES, multipleOf: 1, ...limits }
}

export function startingAt(...x: number[]): Pick<ProblemDefinition, 'sizes' | 'start'> {
  const n = x.length
  return { sizes: { usual: n, least: n, most: n, multipleOf: 1 }, start: (i) => x[i] }
}

export function mgh(number: number): string {
  return `Moré, Garbow and Hillstrom (1981), problem ${number}`
}
