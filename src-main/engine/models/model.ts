/** The one door to the models: their interface, and the list of families. */
import type { CohortChoices } from '@shared/settings/cohort'
import type { ModelChoices } from '@shared/settings/model'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { cohort } from './cohort'
import type { Model, SimulableFamily, SimulableModel } from './interface'
import { StateSpaceModel } from './state-space/model'

export type * from './interface'

/** Throws an InputError if the stock cannot be fitted so. */
export function modelOf(stock: Stock, choices: ModelChoices): Model {
  return choices.family === 'state-space'
    ? new StateSpaceModel(stock, choices)
    : cohort.modelOf(stock, choices)
}

/** Throws an InputError for a family that cannot simulate itself. */
export function familyOf({ family }: ModelChoices): SimulableFamily {
  if (family !== 'state-space') return cohort
  throw new InputError({
    code: 'cohort-model-only',
    cause: 'Calibration, the checks, studies and plans are for the cohort model only.',
    remedy: 'A state-space fit has the textbook test of τ and its profile interval.',
  })
}

export function simulableModelOf(stock: Stock, choices: ModelChoices): SimulableModel {
  return familyOf(choices).modelOf(stock, choices as CohortChoices)
}
