import type { CohortSettings } from '@shared/settings/cohort'
import { InputError } from '@shared/stock/messages'
import type { ParameterMap } from '../../../laplace/problem'
import type { SimulableModel, PlanSetup, Point } from '../../interface'
import type { ModelData } from '../data/model-data'
import type { Design } from '../design'
import { outlookOf, type Outlook, type SurveyHabit } from './outlook'

/** The parts of a plan's data set that have streams of their own. Part 0 is the test's. */
export const PARTS = { mortality: 1, fishery: 2, firstSurvey: 3 }

/** A fit, as plain data for the workers that simulate its future. */
export interface FutureSetup extends PlanSetup {
  data: ModelData
  model: CohortSettings
  values: Point
  /** Each variable's slot in the fit, or -1 if the fit held it fixed. */
  slotOf: number[]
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

export function futureOf(
  design: Design,
  { slotOf }: ParameterMap,
  values: Point,
  { hasAges, survey }: { hasAges: boolean; survey?: string },
): ReturnType<SimulableModel['futureOf']> {
  const outlook = outlookOf(design, values, hasAges)
  const copied = chooseSurvey(outlook.surveys, survey)
  const setup: FutureSetup = { data: design.data, model: design.model, values, slotOf, outlook, copied }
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
  return {
    setup,
    facts: { lastYear, recruitments: recruits.length, rates, surveys, copied: surveys[copied].name },
  }
}
