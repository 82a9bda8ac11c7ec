/** What the checks share: the fit that they look at, and a way to refit that never throws for poor data. */
import { grouped } from '@shared/numbers'
import type { Ending, Finding } from '@shared/results/checks'
import { isShared, PARAMETERS } from '@shared/settings/parameters'
import { InputError } from '@shared/stock/messages'
import { DEFAULT_OPTIMISERS, type LocalOptimum, type Optimisers } from '../../laplace/maximise'
import type {
  Degeneracy,
  Likelihood,
  Model,
  Optima,
  Parameter,
  Point,
  SimulableLikelihood,
  SimulableModel,
} from '../../models/model'
import { ALONE, type Team } from '../../team'

/** A family whose likelihood is bounded has no degeneracy. */
export interface CheckedLikelihood extends Likelihood {
  degeneracyAt?(point: Point): Degeneracy | undefined
}

export interface FitContext<
  Own extends Model = Model,
  Loaded extends CheckedLikelihood = CheckedLikelihood,
> extends Optima {
  model: Own
  likelihood: Loaded
  seed: number
  team: Team
  /** Whether the verdict, once calibrated, is that mortality varies. */
  findsVariation: boolean
  /** Takes the share of this check that is done. */
  onProgress: (fraction: number) => void
}

export type CheckContext = FitContext<SimulableModel, SimulableLikelihood>

/** A search that converges takes some tens of steps. One that crawls would outlast all the others together. */
export const REFITTING: Optimisers = { ...DEFAULT_OPTIMISERS, maxSteps: 200 }

/** Another optimum counts as higher or lower than the fit's only beyond this much log-likelihood. */
export const NOTABLE_GAIN = 0.02

export function endingOf(likelihood: CheckedLikelihood, { values, exit, logLik }: LocalOptimum): Ending {
  if (logLik === -Infinity) return 'failed'
  return likelihood.degeneracyAt?.(values) ?? (exit === 'converged' ? 'peak' : 'failed')
}

/** A refit counts if it found an optimum, or has just the fault that the fit is already known to have. */
export function isUsable({ likelihood, best }: FitContext, ending: Ending): boolean {
  return ending === 'peak' || (ending !== 'failed' && ending === endingOf(likelihood, best))
}

/** Fits another model from scratch, as a user would. Null if that fails. */
export function refit<Loaded extends CheckedLikelihood, Result>(
  model: {
    withFit<Used>(optimisers: Optimisers, use: (likelihood: Loaded, optima: Optima) => Used): Used
  } | null,
  use: (likelihood: Loaded, optima: Optima, ending: Ending) => Result,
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
export function mainParameters({ model, likelihood }: FitContext): (Parameter & { title: string })[] {
  const main = model
    .parameters()
    .filter(
      ({ parameter, variable }) =>
        !PARAMETERS[parameter].isListedApart && likelihood.map.slotOf[variable] >= 0,
    )
  return main.map((one) => {
    const { parameter, name, at } = one
    const { symbol, per } = PARAMETERS[parameter]
    const owner = name === undefined || isShared(parameter, model.settings) ? '' : ` ${name}`
    const hasNamesake = main.some(
      (other) => other !== one && other.parameter === parameter && other.name === name,
    )
    const place = hasNamesake && at !== undefined ? ` from ${per === 'year' ? '' : 'age '}${at}` : ''
    return { ...one, title: symbol + owner + place }
  })
}

/** The team shares the items, so no item's result may depend on another's. */
export function eachWithProgress<Item, Result>(
  { team, onProgress }: FitContext,
  items: Item[],
  work: (item: Item) => Result,
): Result[] {
  let done = 0
  return team.map(
    items.length,
    (position) => work(items[position]),
    () => onProgress(++done / items.length),
  )
}

/** Has one member of the team run a whole check, while the others go on. */
export function aside<Context extends FitContext, Result>(
  check: (context: Context) => Result,
): (context: Context) => () => Result {
  return (context) => context.team.aside(() => check({ ...context, team: ALONE }))
}

/** Gives a way to run checks in turn, each of which takes roughly `share` of the whole time. */
export function inStages<Context extends FitContext>(
  context: Context,
): <Result>(share: number, check: (stage: Context) => Result) => Result {
  let done = 0
  return (share, check) => {
    const before = done
    done += share
    return check({ ...context, onProgress: (fraction) => context.onProgress(before + share * fraction) })
  }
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
