import cdf from '@stdlib/stats-base-dists-normal-cdf'
import inverseCdf from '@stdlib/stats-base-dists-normal-quantile'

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

/** Interpolates at rank (n + 1) × level (R's type 6), so a new draw falls below it with probability `level`. */
export function quantile(sorted: number[], level: number): number {
  const position = Math.min(Math.max((sorted.length + 1) * level - 1, 0), sorted.length - 1)
  const below = Math.floor(position)
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below])
}

export function median(values: number[]): number {
  return quantile(ascending(values), 0.5)
}

/** P(Z > z) for a standard normal Z. It is taken as P(Z < −z), which keeps its digits far out in the tail. */
export function normalTail(z: number): number {
  return cdf(-z, 0, 1)
}

/** The z at which P(Z < z) is `probability`, for a standard normal Z. */
export function normalQuantile(probability: number): number {
  return inverseCdf(probability, 0, 1)
}
