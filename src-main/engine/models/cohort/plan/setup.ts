import type { CohortSettings } from '@shared/settings/cohort'
import type { ParameterMap } from '../../../laplace/problem'
import { chooseSurvey } from '../../future-surveys'
import type { Future, PlanSetup, Point } from '../../interface'
import type { ModelData } from '../data/model-data'
import type { Design } from '../design'
import { outlookOf, type Outlook } from './outlook'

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

export function futureOf(
  design: Design,
  { slotOf }: ParameterMap,
  values: Point,
  { hasAges, survey }: { hasAges: boolean; survey?: string },
): Future {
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
