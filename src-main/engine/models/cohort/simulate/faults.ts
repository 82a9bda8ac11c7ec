import type { RandomStream } from '../../../numerics/random'
import { distortionOf, type Faults } from '../../faults'
import type { ModelData } from '../data/model-data'
import { dropUnseen } from '../data/subsets'

/** The data given are left as they are. */
export function withFaults(data: ModelData, faults: Faults, random: RandomStream): ModelData {
  const distort = distortionOf(faults, data, random)
  const cohorts = data.cohorts.map((cohort) => ({
    ...cohort,
    catches: cohort.catches.map((taken, offset) => distort.catch(taken, cohort.firstYear + offset)),
  }))
  const indices = data.indices
    .filter(() => distort.keepsIndex())
    .map((index) => ({ ...index, value: distort.index(index.value, index.survey, index.year) }))
  return dropUnseen({ ...data, cohorts, indices })
}
