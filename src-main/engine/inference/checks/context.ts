/** What the checks share: the fit that they look at, and a way to refit that never throws for poor data. */
import type { Ending, Finding } from '@shared/results/checks'
import { BOUNDS, type ModelSettings } from '@shared/settings/model'
import { InputError } from '@shared/stock/messages'
import { grouped } from '@shared/numbers'
import { DEFAULT_OPTIMISERS, type Optimisers, type LocalOptimum } from '../../laplace/maximise'
import { buildDesign, type Design } from '../../models/cohort/design'
import type { Likelihood } from '../../models/cohort/likelihood'
import type { ModelData } from '../../models/cohort/data/model-data'
import { withFit, type Optima } from '../../models/cohort/search/optima'
import { sizesHaveRunOff } from '../../models/cohort/sizes'

export interface Subject extends Optima {
  likelihood: Likelihood
  design: Design
  seed: number
  /** Whether the calibrated test, with this seed, is significant. */
  findsVariation: boolean
  /** Takes the share of this check that is done. */
  onProgress: (fraction: number) => void
}

/** Each check draws from streams of its own, far from those of a calibration with the same seed. */
export const STREAMS = { restarts: 2 ** 30, laplace: 2 ** 30 + 1, selfTest: 2 ** 30 + 2 } as const

/** A search that converges takes some tens of steps. One that crawls would outlast all the others together. */
export const REFITTING: Optimisers = { ...DEFAULT_OPTIMISERS, mostSteps: 200 }

/** Searches that end within this much log-likelihood of each other found the same peak. */
export const SAME_PEAK = 0.02

export function endingOf(design: Design, { values, exit, logLik }: LocalOptimum): Ending {
  if (logLik === -Infinity) return 'failed'
  const logSigmas = design.data.surveys.map((_, survey) => design.at.logSigma + survey)
  const isExact = (variable: number): boolean =>
    values[variable] < Math.log(1.001 * BOUNDS.sigma) && !design.restrictions.fixed.has(variable)
  if (logSigmas.some(isExact)) return 'survey-fitted-exactly'
  if (sizesHaveRunOff(design, values)) return 'cohorts-ran-off'
  return exit === 'converged' ? 'peak' : 'failed'
}

/** A refit counts if it found a peak, or has just the fault that the fit is already known to have. */
export function counts({ design, best }: Subject, ending: Ending): boolean {
  return ending === 'peak' || (ending !== 'failed' && ending === endingOf(design, best))
}

/** Fits other data from scratch, as a user would. Null if that fails. */
export function refit<Result>(
  data: ModelData,
  model: ModelSettings,
  use: (likelihood: Likelihood, peaks: Optima, ending: Ending) => Result,
): Result | null {
  if (data.indices.length === 0) return null
  try {
    return withFit(buildDesign(data, model), REFITTING, (likelihood, peaks) => {
      const ending = endingOf(likelihood.design, peaks.best)
      return ending === 'failed' ? null : use(likelihood, peaks, ending)
    })
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}

export function eachWithProgress<Item, Result>(
  { onProgress }: Subject,
  items: Item[],
  work: (item: Item) => Result,
): Result[] {
  return items.map((item, position) => {
    onProgress(position / items.length)
    return work(item)
  })
}

export function range(count: number): number[] {
  return [...Array(count).keys()]
}

/** The first of the items with the highest score. There must be one. */
export function highest<Item>(items: Item[], score: (item: Item) => number): Item {
  return items.reduce((top, item) => (score(item) > score(top) ? item : top))
}

export function finding(status: Finding['status'], ...sentences: (string | false)[]): Finding {
  return { status, reading: sentences.filter(Boolean).join(' ') }
}

export function failureNote(failed: number, of: number): string | false {
  if (failed === 0) return false
  return `${grouped(failed)} of ${grouped(of)} refits found no proper peak and ${failed === 1 ? 'is' : 'are'} not counted.`
}
