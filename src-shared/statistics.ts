export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0)
}

export function mean(values: number[]): number {
  return sum(values) / values.length
}

export function standardDeviation(values: number[]): number {
  const centre = mean(values)
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1))
}

export function ascending(values: number[]): number[] {
  return values.toSorted((a, b) => a - b)
}

/** At position (n + 1) × level, so that a new draw falls below it with just that chance. */
export function quantile(sorted: number[], level: number): number {
  const position = Math.min(Math.max((sorted.length + 1) * level - 1, 0), sorted.length - 1)
  const below = Math.floor(position)
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below])
}

export function median(values: number[]): number {
  return quantile(ascending(values), 0.5)
}

/** P(Z > z) for z ≥ 0, to within 1e-7: Abramowitz and Stegun, 26.2.17. */
export function normalTail(z: number): number {
  const t = 1 / (1 + 0.2316419 * z)
  const series = [1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.31938153].reduce(
    (total, coefficient) => (total + coefficient) * t,
    0,
  )
  return (series * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI)
}

/** The inverse of the standard normal distribution, by bisection. */
export function normalQuantile(share: number): number {
  const tail = Math.min(share, 1 - share)
  let z = 0
  for (let step = 4; step > 1e-7; step /= 2) if (normalTail(z + step) > tail) z += step
  return share < 0.5 ? -z : z
}
