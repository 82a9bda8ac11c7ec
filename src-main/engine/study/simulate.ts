/** A study's data sets. Each depends on the seed and its own number alone. */
import type { Truth } from '@shared/settings/study'
import type { Series } from '@shared/settings/study-work'
import type { ModelData } from '../models/cohort/data/model-data'
import { fitSimulator, type Basis } from '../models/cohort/simulate/snapshot'
import { withFaults, type Faults } from '../models/cohort/simulate/faults'
import { simulateFishedData } from '../models/cohort/simulate/fished'
import { simulatePaperDesign } from '../models/cohort/simulate/paper'
import { RandomStream } from '../numerics/random'

/** Streams come in blocks, each larger than any study, so that no two uses share one. */
const STREAM_BLOCK = 2 ** 24
const BLOCKS = { data: 0, faults: 1, nullData: 2, nullFaults: 3, calibration: 4 }

export function streamFor(seed: number, use: keyof typeof BLOCKS, replicate: number): RandomStream {
  return new RandomStream(seed, BLOCKS[use] * STREAM_BLOCK + replicate)
}

function generatorOf(truth: Truth, basis: Basis | undefined): (random: RandomStream) => ModelData {
  if (truth.kind === 'paper') return (random) => simulatePaperDesign(truth, random)
  if (truth.kind === 'fished') return (random) => simulateFishedData(truth, random)
  if (!basis) throw new Error('A study of a fit needs that fit.')
  return fitSimulator(basis, truth)
}

function faultsOf(truth: Truth): Faults | null {
  // The other generators leave their own gaps.
  const faults: Faults = { ...truth, available: truth.kind === 'fit' ? truth.available : 1 }
  const { qDrift, qWalk, catchError, underReporting, available = 1 } = faults
  return available < 1 || [qDrift, qWalk, catchError, underReporting].some(Boolean) ? faults : null
}

export function simulatorOf(
  { truth, isNull }: Pick<Series, 'truth' | 'isNull'>,
  seed: number,
  basis?: Basis,
): (replicate: number) => ModelData {
  const generate = generatorOf(truth, basis)
  const faults = faultsOf(truth)
  return (replicate) => {
    const data = generate(streamFor(seed, isNull ? 'nullData' : 'data', replicate))
    return faults
      ? withFaults(data, faults, streamFor(seed, isNull ? 'nullFaults' : 'faults', replicate))
      : data
  }
}
