import { address, Vector } from '../../../numerics/banded/arrays'

/** The bits of 1, of √½, and of 2⁵². */
const ONE: i64 = i64(0x3ff00000) << 32
const ROOT_HALF: i64 = i64(0x3fe6a09e) << 32
const TWO_TO_52: i64 = i64(0x43300000) << 32

/** x × y + z */
function term(x: v128, y: v128, z: f64): v128 {
  return f64x2.add(f64x2.mul(x, y), f64x2.splat(z))
}

/**
 * Replaces each entry by its logarithm, two at a time. They must be positive normal numbers, and even in count.
 * With x = 2ᵏm and m between √½ and √2, log m = 2 artanh s for s = (m - 1)/(m + 1). As s² < 0.03, ten terms of that
 * series leave only rounding error.
 */
export function takeLogarithms(x: Vector): void {
  const one = f64x2.splat(1)
  for (let at = address(x, 0), end = address(x, x.length); at < end; at += 16) {
    const bits = v128.load(at)
    // This carries into the exponent just when the mantissa is above √2.
    const exponent = i64x2.shr_u(i64x2.add(bits, i64x2.splat(ONE - ROOT_HALF)), 52)
    const m = i64x2.add(i64x2.sub(bits, i64x2.shl(exponent, 52)), i64x2.splat(ONE))
    // An integer in the low bits of 2⁵² is that number plus the integer.
    const k = f64x2.sub(v128.or(exponent, i64x2.splat(TWO_TO_52)), f64x2.splat(4503599627370496 + 1023))
    const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one))
    const square = f64x2.mul(s, s)
    const fourth = f64x2.mul(square, square)
    // Odd and even terms are summed apart, so that neither waits for the other.
    const even = term(
      term(term(term(f64x2.splat(2.0 / 17), fourth, 2.0 / 13), fourth, 2.0 / 9), fourth, 2.0 / 5),
      fourth,
      2,
    )
    const odd = term(
      term(term(term(f64x2.splat(2.0 / 19), fourth, 2.0 / 15), fourth, 2.0 / 11), fourth, 2.0 / 7),
      fourth,
      2.0 / 3,
    )
    const logM = f64x2.mul(s, f64x2.add(even, f64x2.mul(square, odd)))
    v128.store(at, f64x2.add(f64x2.mul(k, f64x2.splat(Math.LN2)), logM))
  }
}
