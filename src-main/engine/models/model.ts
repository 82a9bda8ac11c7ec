/** The one door to the models: their interface, and the list of families. */
import type { CohortChoices } from '@shared/settings/cohort'
import type { ModelChoices } from '@shared/settings/model'
import type { StateSpaceChoices } from '@shared/settings/state-space/settings'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import type { AssessmentModel } from './assessment'
import { cohortModelOf, cohortSimulatorOf } from './cohort'
import type { Model, PlanSetup, ReplicateSimulator, SimulableModel } from './interface'
import { StateSpaceModel } from './state-space/model'
import { futureSimulator } from './state-space/plan/future'
import type { FutureSetup } from './state-space/plan/outlook'

export { planSetupOf } from './cohort'
export { generatorOf, snapshotOf } from './data-sets'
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
    : cohortModelOf(stock, choices)
}

export function replicateSimulatorOf(setup: PlanSetup): ReplicateSimulator {
  return setup.model.family === 'state-space'
    ? futureSimulator(setup as FutureSetup)
    : cohortSimulatorOf(setup)
}

export function simulableModelOf(stock: Stock, choices: CohortChoices): SimulableModel {
  return cohortModelOf(stock, choices)
}
