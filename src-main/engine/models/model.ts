/** The one door to the models: their interface, and the list of families. */
import type { CohortChoices } from '@shared/settings/cohort'
import type { ModelChoices } from '@shared/settings/model'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { cohortModelOf, cohortSimulatorOf } from './cohort'
import type { Model, PlanSetup, ReplicateSimulator, SimulableModel } from './interface'
import { StateSpaceModel } from './state-space/model'
import { futureSimulator } from './state-space/plan/future'
import type { FutureSetup } from './state-space/plan/outlook'

export { planSetupOf } from './cohort'
export { generatorOf, snapshotOf } from './data-sets'
export type * from './interface'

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

export function refuseUnlessSimulable(choices: ModelChoices): asserts choices is CohortChoices {
  if (choices.family !== 'state-space') return
  throw new InputError({
    code: 'cohort-model-only',
    cause: 'The checks are for the cohort model only.',
    remedy: 'A state-space fit has the textbook test of τ and its profile interval.',
  })
}

export function simulableModelOf(stock: Stock, choices: ModelChoices): SimulableModel {
  refuseUnlessSimulable(choices)
  return cohortModelOf(stock, choices)
}
