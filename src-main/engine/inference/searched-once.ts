/** A state-space model's search for its optima costs as much as dozens of refits, so an analysis makes it only once. */
import type { Optimisers } from '../laplace/maximise'
import type { Model, Optima } from '../models/model'
import { ALONE, type Team } from '../team'

/** What one search of a stock found. It is plain data, so a fit can hand it to the threads that analyse it. */
export interface Search {
  key: string
  optima: Optima
}

export interface Sharing {
  team?: Team
  /** Of the same stock. It is used only for the model and the optimisers that it was made with. */
  search?: Search
}

export function searchKey(settings: Model['settings'], optimisers: Optimisers): string {
  const { outer, inner, innerTolerance, maxSteps } = optimisers
  return JSON.stringify([settings, outer, inner, innerTolerance, maxSteps])
}

const remembering = new WeakSet<Model>()

/**
 * The same model, whose `withFit` searches on one member of the team and remembers the optima. It always lends a
 * fresh likelihood, so nothing that follows depends on who searched. A cohort model is given back as it is: its
 * search is short, and may change which variables its likelihood holds.
 */
export function searchedOnce<Own extends Model>(model: Own, { team = ALONE, search }: Sharing = {}): Own {
  if (model.settings.family !== 'state-space' || remembering.has(model)) return model
  const known = new Map(search && [[search.key, search.optima]])
  const withFit: Model['withFit'] = (optimisers, use) => {
    const key = searchKey(model.settings, optimisers)
    const optima = known.get(key) ?? team.aside(() => model.withFit(optimisers, (_, found) => found))()
    known.set(key, optima)
    return model.withLikelihood((likelihood) => use(likelihood, optima))
  }
  const same = Object.assign(Object.create(model) as Own, { withFit })
  remembering.add(same)
  return same
}
