import type { Refit } from '../inference/calibration/score-tests'

/** What is done beyond today's data. */
export interface Effort {
  years: number
  surveys: number
  /** The multiple of today's σ and ω. */
  cv: number
}

export const NO_EFFORT: Effort = { years: 0, surveys: 0, cv: 1 }

/** Data sets of one use share their random numbers, whatever the effort and τ. */
export const USES = ['scale', 'null', 'varying'] as const
export type Use = (typeof USES)[number]

export interface Draw {
  effort: Effort
  tau: number
  seed: number
  use: Use
  replicate: number
}

/** Simulates one data set, and refits it with τ held at `scoredAt`. */
export type Scorer = (draw: Draw, scoredAt: number) => Pick<Refit, 'slope' | 'score'>
