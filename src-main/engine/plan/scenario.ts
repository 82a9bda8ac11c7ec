import type { Trial } from '../inference/calibration/power'
import type { Likelihood } from '../models/cohort/likelihood'
import { RandomStream } from '../numerics/random'

/** What is done beyond today's data. */
export interface Effort {
  years: number
  surveys: number
  /** The multiple of today's σ and ω. */
  cv: number
}

export const NO_EFFORT: Effort = { years: 0, surveys: 0, cv: 1 }

/** One data set. Its random numbers depend on the seed and replicate alone, whatever the effort and τ. */
export interface Draw {
  effort: Effort
  tau: number
  seed: number
  replicate: number
}

/** Simulates one data set, and lends it with a point to refit it from. */
export type ReplicateSimulator = (
  draw: Draw,
  use: (likelihood: Likelihood, start: Float64Array) => Trial,
) => Trial

export const PARTS = { test: 0, mortality: 1, fishery: 2, firstSurvey: 3 }
/** Leaves room for a stock's surveys and their copies together. */
const PART_COUNT = 256

/** Each part of a data set has a stream of its own, so that a longer or larger one extends a smaller. */
export function streamOf({ seed, replicate }: Draw, part: number): RandomStream {
  return new RandomStream(seed, replicate * PART_COUNT + part)
}
