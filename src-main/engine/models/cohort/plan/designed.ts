/** Plans from a design. Nothing has been observed yet, so added surveys and a lower CV hold in every year. */
import { resolveCohort } from '@shared/settings/cohort'
import type { PlanDesign } from '@shared/settings/plan'
import { DEFAULT_OPTIMISERS } from '../../../laplace/maximise'
import type { ModelData } from '../data/model-data'
import { simulateFishedData } from '../simulate/fished'
import { dropUnseen } from '../data/subsets'
import { simulatePaperDesign } from '../simulate/paper'
import type { PlanDraw, ReplicateSimulator } from '../../interface'
import { checkOptions } from '../check-options'
import { buildDesign, refuseIfTooLarge, type Design } from '../design'
import { withFit } from '../search/optima'
import { PARTS } from './setup'

export interface DesignSetup extends PlanDesign {
  /** Every data set is cut from one this much longer, so that those of all lengths share their random numbers. */
  maxYears: number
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

function simulateData({ generator, maxYears }: DesignSetup, draw: PlanDraw): ModelData {
  const { years, surveys, cv } = draw.effort
  const truth = {
    ...generator,
    tau: draw.tau,
    years: generator.years + maxYears,
    surveys: generator.surveys + surveys,
    sigma: generator.sigma * cv,
    omega: generator.omega * cv,
  }
  const random = draw.streamOf(PARTS.mortality)
  const data = truth.kind === 'paper' ? simulatePaperDesign(truth, random) : simulateFishedData(truth, random)
  return firstYears(data, generator.years + years)
}

export function simulateDesign(setup: DesignSetup, draw: PlanDraw): Design {
  const data = simulateData(setup, draw)
  return buildDesign(data, resolveCohort(setup.model, data.mortalityIsKnown))
}

export function designSimulator(setup: DesignSetup): ReplicateSimulator {
  return {
    check(largest) {
      const designs = largest.map((draw) => simulateDesign(setup, draw))
      designs.forEach(refuseIfTooLarge)
      // A setting may name any year or survey that the plan can add.
      const [years, surveys] = (['years', 'surveys'] as const).map((lever) =>
        Math.max(...largest.map(({ effort }) => effort[lever])),
      )
      checkOptions(
        simulateData(setup, { ...largest[0], effort: { years, surveys, cv: 1 } }),
        designs[0].model,
      )
      return designs[0].model
    },
    withReplicate(draw, use) {
      const design = simulateDesign(setup, draw)
      if (design.indices.length === 0) return null
      return withFit(design, DEFAULT_OPTIMISERS, (likelihood, { best }) => use(likelihood, best.values))
    },
  }
}
