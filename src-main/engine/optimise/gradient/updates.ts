/**
 * Secant updates, written for an inverse Hessian H, so that H⁺y = s. With s and y exchanged, each updates a
 * Hessian instead: DFP's formula becomes BFGS's, and Greenstadt's becomes Powell's symmetric Broyden.
 */
import type { Rows } from '../matrices'
import { addScaled, dot, norm, plus, scaled } from '../vectors'
import type { SecantPair } from './gradient-search'

/** The outer product uvᵀ. */
export type OuterProduct = [u: Float64Array, v: Float64Array]

/** Returns the terms to add to H, given the product Hy. There are none if the update would not be safe. */
export type Update = (pair: SecantPair, Hy: Float64Array) => OuterProduct[]

/** SR1 skips an update whose denominator is below this share of its factors' sizes. */
const TINY_DENOMINATOR = 1e-8

/** The Broyden family (Jadotte, equation 4.19). It keeps H positive definite for β ≥ 0. */
export function broydenUpdate(beta: number): Update {
  return ({ s, y }, Hy) => {
    const [a, b] = [dot(y, Hy), dot(s, y)]
    if (!(a > 0 && b > 0)) return []
    return [
      [Hy, plus(scaled(-beta / b, s), (beta - 1) / a, Hy)],
      [s, plus(scaled((1 + (beta * a) / b) / b, s), -beta / b, Hy)],
    ]
  }
}

export const bfgsUpdate = broydenUpdate(1)
export const dfpUpdate = broydenUpdate(0)

export const sr1Update: Update = ({ s, y }, Hy) => {
  const secantError = plus(s, -1, Hy)
  const denominator = dot(secantError, y)
  const isSafe = Math.abs(denominator) > TINY_DENOMINATOR * norm(secantError) * norm(y)
  return isSafe ? [[secantError, scaled(1 / denominator, secantError)]] : []
}

/** Greenstadt's update (Jadotte, equation 3.13, with z = y). */
export const greenstadtUpdate: Update = ({ s, y }, Hy) => {
  const size = dot(y, y)
  if (size === 0) return []
  const secantError = plus(s, -1, Hy)
  const half = scaled(1 / size, plus(secantError, -dot(secantError, y) / (2 * size), y))
  return [
    [half, y],
    [y, half],
  ]
}

export function exchanged({ s, y }: SecantPair): SecantPair {
  return { s: y, y: s }
}

/** sᵀy / yᵀy: the multiple of I that best stands for the inverse Hessian. It is 1 if the pair shows no curvature. */
export function inverseScale({ s, y }: SecantPair): number {
  const scale = dot(s, y) / dot(y, y)
  return scale > 0 && scale < Infinity ? scale : 1
}

export function addTerms(matrix: Rows, terms: OuterProduct[]): void {
  for (const [u, v] of terms) matrix.forEach((row, i) => addScaled(row, u[i], v))
}

/** Returns a function that multiplies by scale × I as updated by each pair in turn. No matrix is stored. */
export function updatedIdentity(
  scale: number,
  pairs: SecantPair[],
  update: Update,
): (vector: Float64Array) => Float64Array {
  const terms: OuterProduct[] = []
  const product = (vector: Float64Array): Float64Array => {
    const sum = scaled(scale, vector)
    for (const [u, v] of terms) addScaled(sum, dot(v, vector), u)
    return sum
  }
  for (const pair of pairs) terms.push(...update(pair, product(pair.y)))
  return product
}
