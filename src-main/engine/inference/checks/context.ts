/** What the checks share: the fit that they look at, and a way to refit that never throws for poor data. */
import { grouped } from '@shared/numbers'
import type { Ending, Finding } from '@shared/results/checks'
import { isShared, PARAMETERS } from '@shared/settings/parameters'
import { InputError } from '@shared/stock/messages'
import { DEFAULT_OPTIMISERS, type LocalOptimum, type Optimisers } from '../../laplace/maximise'
import type { SimulableLikelihood, SimulableModel, Optima, Parameter } from '../../models/model'

export interface CheckContext extends Optima {
  model: SimulableModel
  likelihood: SimulableLikelihood
  seed: number
  /** Whether the verdict, once calibrated, is that mortality varies. */
  findsVariation: boolean
  /** Takes the share of this check that is done. */
  onProgress: (fraction: number) => void
}

/** A search that converges takes some tens of steps. One that crawls would outlast all the others together. */
export const REFITTING: Optimisers = { ...DEFAULT_OPTIMISERS, maxSteps: 200 }

/** Another optimum counts as higher or lower than the fit's only beyond this much log-likelihood. */
export const NOTABLE_GAIN = 0.02

export function endingOf(likelihood: SimulableLikelihood, { values, exit, logLik }: LocalOptimum): Ending {
  if (logLik === -Infinity) return 'failed'
  return likelihood.degeneracyAt(values) ?? (exit === 'converged' ? 'peak' : 'failed')
}

/** A refit counts if it found an optimum, or has just the fault that the fit is already known to have. */
export function isUsable({ likelihood, best }: CheckContext, ending: Ending): boolean {
  return ending === 'peak' || (ending !== 'failed' && ending === endingOf(likelihood, best))
}

/** Fits another model from scratch, as a user would. Null if that fails. */
export function refit<Result>(
  model: SimulableModel | null,
  use: (likelihood: SimulableLikelihood, optima: Optima, ending: Ending) => Result,
): Result | null {
  if (!model) return null
  try {
    return model.withFit(REFITTING, (likelihood, optima) => {
      const ending = endingOf(likelihood, optima.best)
      return ending === 'failed' ? null : use(likelihood, optima, ending)
    })
  } catch (error) {
    if (error instanceof InputError) return null
    throw error
  }
}

/** The estimated parameters, but for those that are listed apart. τ is first, if it is estimated. */
export function mainParameters({ model, likelihood }: CheckContext): (Parameter & { title: string })[] {
  return model
    .parameters()
    .filter(
      ({ parameter, variable }) =>
        !PARAMETERS[parameter].isListedApart && likelihood.map.slotOf[variable] >= 0,
    )
    .map((one) => {
      const { symbol } = PARAMETERS[one.parameter]
      const isOnlyOne = one.name === undefined || isShared(one.parameter, model.settings)
      return { ...one, title: isOnlyOne ? symbol : `${symbol} ${one.name ?? ''}` }
    })
}

export function eachWithProgress<Item, Result>(
  { onProgress }: CheckContext,
  items: Item[],
  work: (item: Item) => Result,
): Result[] {
  return items.map((item, position) => {
    onProgress(position / items.length)
    return work(item)
  })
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
