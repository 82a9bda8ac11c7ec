import type { FutureFacts } from '@shared/results/plan'
import type { ModelChoices, ModelSettings } from '@shared/settings/model'
import type { PlanSettings } from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { withCalibrator } from '../../../inference/calibration'
import { refitAt } from '../../../inference/calibration/score-tests'
import { DEFAULT_OPTIMISERS } from '../../../laplace/maximise'
import type { ModelData } from '../data/model-data'
import { withFit } from '../search/optima'
import { designOfStock } from '../stock-design'
import { outlookOf, type Outlook, type SurveyHabit } from './outlook'

/** A fit, as plain data for the workers that simulate its future. */
export interface FitBasis {
  data: ModelData
  model: ModelSettings
  /** By variable. */
  values: Float64Array
  /** By variable: -1 for what the fit held fixed. */
  slotOf: number[]
  fittedAt: number
  outlook: Outlook
  /** The survey that added ones copy. */
  copied: number
}

function chooseSurvey(surveys: SurveyHabit[], name: string | undefined): number {
  if (name === undefined) {
    const sizes = surveys.map(
      (one) => Number(one.continues) * one.classes.length * one.yearShare * one.indexShare,
    )
    return sizes.indexOf(Math.max(...sizes))
  }
  const chosen = surveys.findIndex((survey) => survey.name === name)
  if (chosen >= 0) return chosen
  throw new InputError({
    code: 'unknown-survey',
    cause: `This fit has no survey "${name}" to copy.`,
    remedy: `Choose among: ${surveys.map((survey) => `"${survey.name}"`).join(', ')}.`,
  })
}

/** The estimate of τ is biased low and leaves its share to ω, so the fit is taken at the calibrated τ instead. */
export function basisOfFit(stock: Stock, choices: ModelChoices, { seed, survey }: PlanSettings): FitBasis {
  const design = designOfStock(stock, choices)
  const fittedAt = withCalibrator(design, { seed }, (calibrator) => calibrator.medianUnbiased())?.tau
  return withFit(design, DEFAULT_OPTIMISERS, (likelihood, { best }) => {
    const peak = fittedAt === undefined ? undefined : refitAt(likelihood, best.values, fittedAt).peak
    if (fittedAt === undefined || peak?.exit !== 'converged') {
      throw new InputError({
        code: 'cannot-plan',
        cause: 'τ cannot be calibrated for this fit, so its future cannot be simulated.',
        remedy: 'Try a simpler model.',
      })
    }
    const { data, model } = design
    const outlook = outlookOf(design, peak.values, stock.catch.axis === 'age')
    const copied = chooseSurvey(outlook.surveys, survey)
    return { data, model, values: peak.values, slotOf: likelihood.map.slotOf, fittedAt, outlook, copied }
  })
}

export function factsOf({ outlook, fittedAt, copied }: FitBasis): FutureFacts {
  const { lastYear, recruits, rates } = outlook
  const surveys = outlook.surveys.map(
    ({ name, continues, classes, yearShare, indexShare, sigma, omega }) => ({
      name,
      continues,
      classes,
      yearShare,
      indexShare,
      sigma,
      omega,
    }),
  )
  return { lastYear, fittedAt, recruitments: recruits.length, rates, surveys, copied: surveys[copied].name }
}
