/** A study's data sets. Each depends on the seed and its own number alone. */
import type { StudyDesign } from '@shared/settings/study'
import type { ReplicateSeries } from '@shared/settings/study-work'
import { generatorOf, type DataSet, type FitSnapshot } from '../models/model'
import { streamFor } from '../numerics/random'

/** All that a study's numbers depend on. */
export interface Study {
  design: StudyDesign
  /** For the `fit` generator. Stores and plan files know it by this name. */
  basis?: FitSnapshot
  /** The version of the engine that began the study. By default it is today's. */
  engineVersion?: number
}

export function simulatorOf(
  { truth, isNull }: Pick<ReplicateSeries, 'truth' | 'isNull'>,
  seed: number,
  snapshot?: FitSnapshot,
): (replicate: number) => DataSet {
  const generate = generatorOf(truth, snapshot)
  return (replicate) =>
    generate(streamFor(seed, isNull ? 'studyNullData' : 'studyData', replicate), () =>
      streamFor(seed, isNull ? 'studyNullFaults' : 'studyFaults', replicate),
    )
}
