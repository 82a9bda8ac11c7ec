/** The two things that a plan asks of a worker. Both take and give plain data. */
import type { FutureFacts } from '@shared/results/plan'
import type { ModelChoices, ModelSettings } from '@shared/settings/model'
import type { PlanDesign, PlanSettings } from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { runTrial, type Trial } from '../inference/calibration/power'
import { checkOptions } from '../models/cohort/check-options'
import { refuseIfTooLarge } from '../models/cohort/size-limit'
import { basisOfFit, factsOf, type FitBasis } from '../models/cohort/plan/setup'
import { designTrier, simulateData, simulateDesign, type DesignBasis } from '../models/cohort/plan/designed'
import { futureSimulator, futureTrier } from '../models/cohort/plan/future'
import { NO_EFFORT, PARTS, streamOf, type Draw } from './scenario'

export type PlanSource = { stock: Stock; model: ModelChoices } | PlanDesign
export type Basis = FitBasis | DesignBasis

export interface Prepared {
  basis: Basis
  model: ModelSettings
  future?: FutureFacts
}

export function preparePlan(source: PlanSource, settings: PlanSettings): Prepared {
  const { seed, horizon } = settings
  const mostYears = Math.max(...settings.years)
  const draw = (years: number, surveys: number): Draw => ({
    effort: { ...NO_EFFORT, years, surveys },
    tau: 0,
    seed,
    replicate: 0,
  })
  const mostSurveys = Math.max(...settings.surveys)
  if ('stock' in source) {
    const basis = basisOfFit(source.stock, source.model, settings)
    const simulate = futureSimulator(basis)
    for (const largest of [draw(mostYears, 0), draw(horizon, mostSurveys)])
      refuseIfTooLarge(simulate(largest).design)
    return { basis, model: basis.model, future: factsOf(basis) }
  }
  if (source.model.fix?.tau !== undefined) {
    throw new InputError({
      code: 'cannot-plan',
      cause: 'A model whose τ is fixed cannot detect it.',
      remedy: 'Let τ be estimated.',
    })
  }
  const basis = { ...source, mostYears }
  const designs = [draw(mostYears, 0), draw(0, mostSurveys)].map((largest) => simulateDesign(basis, largest))
  designs.forEach(refuseIfTooLarge)
  const { model } = designs[0]
  checkOptions(simulateData(basis, draw(mostYears, mostSurveys)), model)
  return { basis, model }
}

export interface Batch extends Omit<Draw, 'replicate'> {
  basis: Basis
  /** Without them, the batch is of pilots. */
  pilots?: Trial[]
  first: number
  count: number
}

export function tryBatch({ basis, pilots, first, count, ...common }: Batch): Trial[] {
  const trier = 'generator' in basis ? designTrier(basis) : futureTrier(basis)
  return Array.from({ length: count }, (_, offset) => {
    const draw = { ...common, replicate: first + offset }
    return trier(draw, (likelihood, start) => runTrial(likelihood, start, streamOf(draw, PARTS.test), pilots))
  })
}
