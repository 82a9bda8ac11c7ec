/** Simpler settings to try when a fit is void. */
import { capitalised, listed } from '@shared/numbers'
import type { FitResult, Remedy } from '@shared/results/fit'
import type { FitSettings } from '@shared/settings/fit'
import { areDefault, DEFAULT_OPTIMISERS } from '../laplace/maximise'
import type { Model } from '../models/model'

interface ModelChange {
  words: string
  apply: (settings: FitSettings) => FitSettings
  isAlternative?: boolean
}

const USE_DEFAULTS: ModelChange = {
  words: 'use the default optimisers',
  apply: (settings) => ({ ...settings, ...DEFAULT_OPTIMISERS }),
}

/** Each change alone, and then each of the alternatives with all the others. */
export function possibleRemedies(model: Model, settings: FitSettings, { warnings }: FitResult): Remedy[] {
  const simpler = model
    .simplifications(warnings.map(({ code }) => code))
    .map((one): ModelChange => ({ ...one, apply: (from) => ({ ...from, model: one.apply(from.model) }) }))
  const all = areDefault(settings) ? simpler : [USE_DEFAULTS, ...simpler]
  const others = all.filter(({ isAlternative }) => !isAlternative)
  const together = all.flatMap((change) =>
    change.isAlternative && others.length > 0 ? [[...others, change]] : [],
  )
  return [...all.map((change) => [change]), ...together].map((changes) => ({
    label: capitalised(listed(changes.map(({ words }) => words))),
    settings: changes.reduce((from, { apply }) => apply(from), settings),
  }))
}
