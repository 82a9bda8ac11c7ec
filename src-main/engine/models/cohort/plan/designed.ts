/** Plans from a design. Nothing has been observed yet, so added surveys and a lower CV hold in every year. */
import { resolveModel } from '@shared/settings/model'
import type { PlanDesign } from '@shared/settings/plan'
import { FAILED_TRIAL } from '../../../inference/calibration/power'
import { DEFAULT_OPTIMISERS } from '../../../laplace/maximise'
import { buildDesign, type Design } from '../design'
import type { ModelData } from '../data/model-data'
import { withFit } from '../search/optima'
import { simulateFishedData } from '../simulate/fished'
import { dropUnseen } from '../../../study/gaps'
import { simulatePaperDesign } from '../simulate/paper'
import { PARTS, streamOf, type Draw, type ReplicateSimulator } from '../../../plan/scenario'

export interface DesignBasis extends PlanDesign {
  /** Every data set is cut from one this much longer, so that those of all lengths share their random numbers. */
  mostYears: number
}

function firstYears(data: ModelData, yearCount: number): ModelData {
  const end = data.firstYear + yearCount
  const cohorts = data.cohorts.map((cohort) => {
    const length = Math.max(end - cohort.firstYear, 0)
    return {
      ...cohort,
      catches: cohort.catches.slice(0, length),
      mortality: cohort.mortality.slice(0, length),
    }
  })
  const indices = data.indices.filter(({ year, timing }) => year + timing <= end)
  return dropUnseen({ ...data, yearCount, cohorts, indices })
}

export function simulateData({ generator, mostYears }: DesignBasis, draw: Draw): ModelData {
  const { years, surveys, cv } = draw.effort
  const truth = {
    ...generator,
    tau: draw.tau,
    years: generator.years + mostYears,
    surveys: generator.surveys + surveys,
    sigma: generator.sigma * cv,
    omega: generator.omega * cv,
  }
  const random = streamOf(draw, PARTS.mortality)
  const data = truth.kind === 'paper' ? simulatePaperDesign(truth, random) : simulateFishedData(truth, random)
  return firstYears(data, generator.years + years)
}

export function simulateDesign(basis: DesignBasis, draw: Draw): Design {
  const data = simulateData(basis, draw)
  return buildDesign(data, resolveModel(basis.model, data.mortalityIsKnown))
}

export function designTrier(basis: DesignBasis): ReplicateSimulator {
  return (draw, use) => {
    const design = simulateDesign(basis, draw)
    if (design.indices.length === 0) return FAILED_TRIAL
    return withFit(design, DEFAULT_OPTIMISERS, (likelihood, { best }) => use(likelihood, best.values))
  }
}
