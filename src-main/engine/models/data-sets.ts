/** A study's data sets, from any generator, for either family to fit. */
import { isStateSpace, type Fit } from '@shared/runs/fit/schema'
import type { CohortChoices } from '@shared/settings/cohort'
import type { Truth } from '@shared/settings/study'
import type { Stock } from '@shared/stock/stock'
import { dataToFit } from './cohort'
import { CohortDataSet, flawOf, generatorOf as cohortGeneratorOf } from './cohort/simulate/generator'
import { snapshotOf as cohortSnapshotOf, type CohortSnapshot } from './cohort/simulate/snapshot'
import { faultsOf, stockWithFaults } from './faults'
import type { DataSet, FitSnapshot, Generator } from './interface'
import { StateSpaceModel } from './state-space/model'
import { simulateMessyStock } from './state-space/simulate/messy'
import {
  fitSimulator,
  snapshotOf as stateSpaceSnapshotOf,
  type StateSpaceSnapshot,
} from './state-space/simulate/snapshot'

export function snapshotOf(fit: Fit): FitSnapshot {
  return isStateSpace(fit) ? stateSpaceSnapshotOf(fit) : cohortSnapshotOf(fit)
}

/** The cohort model's form of the data is made only if that model is fitted, and the stock only if the other is. */
function forEitherFamily(
  { flaw, toStock }: Pick<DataSet, 'flaw' | 'toStock'>,
  byCohort: () => DataSet<CohortChoices>,
): DataSet {
  const modelOf: DataSet['modelOf'] = (choices, engineVersion) =>
    choices.family === 'state-space'
      ? new StateSpaceModel(toStock('Simulated', 'age'), choices, undefined, engineVersion)
      : byCohort().modelOf(choices, engineVersion)
  const check: DataSet['check'] = (choices) => {
    if (choices.family !== 'state-space') byCohort().check(choices)
    else if (!flaw()) modelOf(choices)
  }
  return { flaw, toStock, modelOf, check }
}

function ofStock(stock: Stock): DataSet {
  const indices = stock.surveys.flatMap(({ cells }) =>
    cells.flatMap(({ value }) => (value === null || value === 0 ? [] : { value })),
  )
  return forEitherFamily(
    { flaw: () => flawOf(indices), toStock: (name) => ({ ...stock, name }) },
    () => new CohortDataSet(dataToFit(stock)),
  )
}

export function generatorOf(truth: Truth, snapshot?: FitSnapshot): Generator {
  if (truth.kind === 'messy') return (random) => ofStock(simulateMessyStock(truth, random))
  if (truth.kind === 'fit' && snapshot?.choices.family === 'state-space') {
    const [simulate, faults] = [fitSimulator(snapshot as StateSpaceSnapshot, truth), faultsOf(truth)]
    return (random, faultStream) =>
      ofStock(faults ? stockWithFaults(simulate(random), faults, faultStream()) : simulate(random))
  }
  const generate = cohortGeneratorOf(truth, snapshot as CohortSnapshot | undefined)
  return (random, faultStream) => {
    const data = generate(random, faultStream)
    return forEitherFamily(
      { flaw: () => data.flaw(), toStock: (name, axis) => data.toStock(name, axis) },
      () => data,
    )
  }
}
