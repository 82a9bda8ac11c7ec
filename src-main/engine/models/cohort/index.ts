/** The cohort model of Frimannslund and Skaug (2006), as a family. */
import { resolveCohort } from '@shared/settings/cohort'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import type { SimulableFamily } from '../interface'
import { checkOptions } from './check-options'
import type { ModelData } from './data/model-data'
import { applyDataRules } from './data/rules'
import { buildDesign } from './design'
import { CohortModel } from './model'
import { designSimulator, type DesignSetup } from './plan/designed'
import { futureSimulator } from './plan/future'
import type { FutureSetup } from './plan/setup'
import { generatorOf } from './simulate/generator'
import { snapshotOf } from './simulate/snapshot'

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

export const cohort: SimulableFamily = {
  modelOf(stock, choices) {
    const data = dataToFit(stock)
    const settings = resolveCohort(choices, data.mortalityIsKnown)
    checkOptions(data, settings)
    return new CohortModel(buildDesign(data, settings), stock)
  },
  snapshotOf,
  generatorOf,
  planSetupOf: (design, maxYears): DesignSetup => ({ ...design, maxYears }),
  replicateSimulatorOf: (setup: DesignSetup | FutureSetup) =>
    'generator' in setup ? designSimulator(setup) : futureSimulator(setup),
}
