/** A study's data sets, from each of the cohort model's generators. */
import { resolveCohort, type CohortChoices } from '@shared/settings/cohort'
import type { Truth } from '@shared/settings/study'
import type { AgeTable, Stock } from '@shared/stock/stock'
import type { RandomStream } from '../../../numerics/random'
import { faultsOf } from '../../faults'
import type { DataSet, Generator } from '../../interface'
import { checkOptions } from '../check-options'
import type { ModelData } from '../data/model-data'
import { buildDesign, refuseIfTooLarge, withNewValues, type Design } from '../design'
import { CohortModel } from '../model'
import { asStock } from './as-stock'
import { withFaults } from './faults'
import { simulateFishedData } from './fished'
import { simulatePaperDesign } from './paper'
import { fitSimulator, type CohortSnapshot } from './snapshot'

export function flawOf(indices: { value: number }[]): string | null {
  if (indices.length === 0) return 'no survey index was left'
  for (const { value } of indices)
    if (!(value > 0 && value < Infinity))
      return 'a simulated index was too large or too small to hold as a number'
  return null
}

export class CohortDataSet implements DataSet<CohortChoices> {
  /** Data sets that differ only in the values of their indices can share `designs`, so that each is laid out once. */
  constructor(
    readonly data: ModelData,
    private readonly designs?: Map<CohortChoices, Design>,
  ) {}

  flaw(): string | null {
    return flawOf(this.data.indices)
  }

  modelOf(choices: CohortChoices, engineVersion?: number): CohortModel {
    const { data, designs } = this
    const known = designs?.get(choices)
    const design = known
      ? withNewValues(known, data)
      : buildDesign(data, resolveCohort(choices, data.mortalityIsKnown))
    // A model that leaves indices out has a list of its own.
    if (!known && design.indices === data.indices) designs?.set(choices, design)
    design.engineVersion = engineVersion
    return new CohortModel(design)
  }

  check(choices: CohortChoices): void {
    const { data } = this
    if (data.indices.length === 0) return
    const settings = resolveCohort(choices, data.mortalityIsKnown)
    checkOptions(data, settings)
    refuseIfTooLarge(buildDesign(data, settings))
  }

  toStock(name: string, axis: AgeTable['axis']): Stock {
    return asStock(this.data, name, axis)
  }
}

type CohortTruth = Exclude<Truth, { kind: 'messy' }>

function withoutFaults(truth: CohortTruth, snapshot?: CohortSnapshot): (random: RandomStream) => ModelData {
  if (truth.kind === 'paper') return (random) => simulatePaperDesign(truth, random)
  if (truth.kind === 'fished') return (random) => simulateFishedData(truth, random)
  if (!snapshot) throw new Error('A study of a fit needs that fit.')
  return fitSimulator(snapshot, truth)
}

export function generatorOf(truth: CohortTruth, snapshot?: CohortSnapshot): Generator<CohortDataSet> {
  const generate = withoutFaults(truth, snapshot)
  const faults = faultsOf(truth)
  const designs = truth.kind === 'fit' && !faults ? new Map<CohortChoices, Design>() : undefined
  return (random, faultStream) => {
    const data = generate(random)
    return new CohortDataSet(faults ? withFaults(data, faults, faultStream()) : data, designs)
  }
}
