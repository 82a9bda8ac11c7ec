/** The one door to the models: their interface, and the list of families. */
import type { CohortChoices } from '@shared/settings/cohort'
import type { ModelChoices } from '@shared/settings/model'
import type { StateSpaceChoices } from '@shared/settings/state-space/settings'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import type { AssessmentModel } from './assessment'
import { cohort } from './cohort'
import type { Model, SimulableFamily, SimulableModel } from './interface'
import { StateSpaceModel } from './state-space/model'

export type * from './assessment'
export type * from './interface'

/** `what` is the subject of "are for the state-space model". */
export function refuseUnlessStateSpace(
  choices: ModelChoices,
  what: string,
): asserts choices is StateSpaceChoices {
  if (choices.family === 'state-space') return
  throw new InputError({
    code: 'state-space-only',
    cause: `${what} are for the state-space model, and this is a fit of the cohort model.`,
    remedy: 'Fit the state-space model.',
    flag: '--family state-space',
  })
}

export function assessmentModelOf(stock: Stock, choices: StateSpaceChoices): AssessmentModel {
  return new StateSpaceModel(stock, choices)
}

/** Throws an InputError if the stock cannot be fitted so. */
export function modelOf(stock: Stock, choices: ModelChoices): Model {
  return choices.family === 'state-space'
    ? new StateSpaceModel(stock, choices)
    : cohort.modelOf(stock, choices)
}

export function refuseUnlessSimulable(choices: ModelChoices): asserts choices is CohortChoices {
  if (choices.family !== 'state-space') return
  throw new InputError({
    code: 'cohort-model-only',
    cause: 'Studies and plans are for the cohort model only.',
    remedy: 'A state-space fit has the textbook test of τ and its profile interval.',
  })
}

/** Throws an InputError for a family that cannot simulate itself. */
export function familyOf(choices: ModelChoices): SimulableFamily {
  refuseUnlessSimulable(choices)
  return cohort
}

export function simulableModelOf(stock: Stock, choices: ModelChoices): SimulableModel {
  refuseUnlessSimulable(choices)
  return cohort.modelOf(stock, choices)
}
