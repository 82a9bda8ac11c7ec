/** Two variables interact if their mixed difference is this many times the error of a value. */
const MARGIN = 8
const REPEATS = 6

/**
 * Finds which variables interact (the thesis's equation 4.3), in about n²/2 evaluations, as the lower triangle of
 * a pattern. It needs no derivatives, so it works on a function that has none. It looks at one irregular point
 * within `steps` of x, so it misses an interaction that vanishes there or is lost in the noise. A pair that
 * meets an infeasible point is taken to interact.
 */
export function detectCovariation(
  objective: (x: Float64Array) => number,
  x: ArrayLike<number>,
  steps: ArrayLike<number>,
): number[][] {
  // Starting points are often special: at 0, the term x₁x₂x₃ shows no interaction.
  const irregular = (i: number): number => 0.1 + 0.2 * ((i * Math.SQRT2) % 1)
  const origin = Float64Array.from(x, (entry, i) => entry + irregular(i + 1) * steps[i])
  const valueAfter = (...moved: number[]): number =>
    objective(origin.map((entry, i) => (moved.includes(i) ? entry + 0.7 * steps[i] : entry)))

  const repeats = Array.from({ length: REPEATS }, () => valueAfter())
  const [atOrigin] = repeats
  const noise = Math.max(...repeats) - Math.min(...repeats)
  const alone = Array.from(origin, (_, i) => valueAfter(i))
  const interact = (i: number, j: number): boolean => {
    const corners = [valueAfter(i, j), -alone[i], -alone[j], atOrigin]
    const size = Math.max(...corners.map(Math.abs))
    // Noise may grow with the value, as rounding does.
    const error = Math.max(
      (noise / 2) * Math.max(size / Math.max(Math.abs(atOrigin), 1), 1),
      origin.length * Number.EPSILON * size,
    )
    const mixed = corners.reduce((sum, value) => sum + value)
    return !Number.isFinite(mixed) || Math.abs(mixed) > MARGIN * error
  }
  return alone.map((_, i) => [...Array(i + 1).keys()].filter((j) => j === i || interact(i, j)))
}
