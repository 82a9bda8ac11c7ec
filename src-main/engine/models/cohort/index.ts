/** The cohort model of Frimannslund and Skaug (2006), as a family. */
import { resolveCohort, type CohortChoices } from '@shared/settings/cohort'
import type { PlanDesign } from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import type { PlanSetup, ReplicateSimulator } from '../interface'
import { checkOptions } from './check-options'
import type { ModelData } from './data/model-data'
import { applyDataRules } from './data/rules'
import { buildDesign } from './design'
import { CohortModel } from './model'
import { designSimulator, type DesignSetup } from './plan/designed'
import { futureSimulator } from './plan/future'
import type { FutureSetup } from './plan/setup'

/** Throws an InputError if the stock's data cannot be fitted. */
export function dataToFit(stock: Stock): ModelData {
  const { data, problems } = applyDataRules(stock)
  if (!data) throw new InputError(problems)
  if (data.indices.length > 0) return data
  throw new InputError({
    code: 'no-survey',
    cause: 'This stock has no survey to fit.',
    remedy: 'Add a survey file.',
  })
}

/** Throws an InputError if the stock cannot be fitted so. */
export function cohortModelOf(stock: Stock, choices: CohortChoices): CohortModel {
  const data = dataToFit(stock)
  const settings = resolveCohort(choices, data.mortalityIsKnown)
  checkOptions(data, settings)
  return new CohortModel(buildDesign(data, settings), stock)
}

/** For a plan of up to `maxYears` more years, before there are any data. */
export const planSetupOf = (design: PlanDesign, maxYears: number): DesignSetup => ({ ...design, maxYears })

export function cohortSimulatorOf(setup: PlanSetup): ReplicateSimulator {
  return 'generator' in setup ? designSimulator(setup as DesignSetup) : futureSimulator(setup as FutureSetup)
}
