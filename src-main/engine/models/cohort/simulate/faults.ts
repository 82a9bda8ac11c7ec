/** Ways in which real data depart from any model that Taufit fits, laid over a simulated data set. */
import type { ByTruthKey, Truth } from '@shared/settings/study'
import type { ModelData } from '../data/model-data'
import { dropUnseen } from '../data/subsets'
import type { RandomStream } from '../../../numerics/random'

export type Faults = Pick<ByTruthKey, 'qDrift' | 'qWalk' | 'catchError' | 'underReporting' | 'available'>

/** The faults to add to simulated data. Null if the truth has none. */
export function faultsOf(truth: Truth): Faults | null {
  // Only data from a fit are thinned here, since the other generators leave their own gaps.
  const faults: Faults = { ...truth, available: truth.kind === 'fit' ? truth.available : 1 }
  const { qDrift, qWalk, catchError, underReporting, available = 1 } = faults
  return available < 1 || [qDrift, qWalk, catchError, underReporting].some(Boolean) ? faults : null
}

/** Every draw is made whatever the values, so scenarios share them. The data given are left as they are. */
export function withFaults(data: ModelData, faults: Faults, random: RandomStream): ModelData {
  const { qDrift = 0, qWalk = 0, catchError = 0, underReporting = 0, available = 1 } = faults
  const { firstYear, yearCount } = data
  // A survey may see the survivors of the last catch year.
  const logQ = data.surveys.map(() => {
    let walk = 0
    return Array.from({ length: yearCount + 1 }, (_, elapsed) => {
      if (elapsed > 0) walk += qWalk * random.normal()
      return walk + qDrift * (elapsed - yearCount / 2)
    })
  })
  // A share that went unreported in every year would only rescale the stock, and leave τ as it is.
  const reported = (year: number): number => (year - firstYear >= yearCount / 2 ? 1 - underReporting : 1)
  const cohorts = data.cohorts.map((cohort) => ({
    ...cohort,
    catches: cohort.catches.map(
      (taken, offset) => taken * reported(cohort.firstYear + offset) * Math.exp(catchError * random.normal()),
    ),
  }))
  const indices = data.indices
    .filter(() => random.uniform() < available)
    .map((index) => ({ ...index, value: index.value * Math.exp(logQ[index.survey][index.year - firstYear]) }))
  return dropUnseen({ ...data, cohorts, indices })
}
