/** The points that a plan needs, and what they will cost. */
import { PLAN_LIMITS, type PlanSettings } from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import { distinct, grouped } from '@shared/numbers'
import type { Effort } from '../models/model'

export const NO_EFFORT: Effort = { years: 0, surveys: 0, cv: 1 }

export type Lever = keyof Effort

/** The values of τ on today's power curve, as multiples of the τ scale. The curve stops once power is ample. */
export const TAU_MULTIPLES = [1, 1.6, 2.3, 3.1, 4.1, 5.5, 7.5, 11, 16, 25]
const USUAL_TAU_POINTS = 6

/** Each curve from no effort up. `horizon` is the years over which surveys and CV are judged. */
export function effortsOf({ years, surveys, cv }: PlanSettings, horizon: number): Record<Lever, Effort[]> {
  const later = { ...NO_EFFORT, years: horizon }
  return {
    years: distinct([0, horizon, ...years]).map((value) => ({ ...NO_EFFORT, years: value })),
    surveys: distinct([0, ...surveys]).map((value) => ({ ...later, surveys: value })),
    cv: distinct([1, ...cv])
      .reverse()
      .map((value) => ({ ...later, cv: value })),
  }
}

export const keyOf = ({ years, surveys, cv }: Effort): string => `${years} ${surveys} ${cv}`

/** Today's data, by which the size of a larger data set is judged. */
export interface Extent {
  years: number
  surveys: number
  indices: number
  /** Whether added surveys run in every year, as in a design, or only in the future ones. */
  isDesign: boolean
}

/** Roughly how many indices a data set has after this effort, taking all years and surveys as alike. */
export function indicesAt({ years, surveys, indices, isDesign }: Extent, effort: Effort): number {
  const surveyYears = (years + effort.years) * surveys + effort.surveys * (isDesign ? years : effort.years)
  return Math.round((indices * surveyYears) / (years * surveys))
}

/** The indices in all of a plan's data sets, but for the pilots. */
export function workOf(extent: Extent, settings: PlanSettings): { largest: number; total: number } {
  const efforts = Object.values(effortsOf(settings, extent.isDesign ? 0 : settings.horizon)).flat()
  const sizes = [...new Map(efforts.map((effort) => [keyOf(effort), indicesAt(extent, effort)])).values()]
  const perReplicate = sizes.reduce((sum, size) => sum + size, USUAL_TAU_POINTS * extent.indices)
  return { largest: Math.max(...sizes), total: settings.replicates * perReplicate }
}

export function refuseOversizePlan(extent: Extent, settings: PlanSettings): void {
  const refuseAbove = (limit: number, count: number, where: string, remedy: string): void => {
    if (count <= limit) return
    const cause = `The plan would simulate about ${grouped(count)} indices ${where}, and the limit is ${grouped(limit)}.`
    throw new InputError({ code: 'plan-too-large', cause, remedy })
  }
  const { largest, total } = workOf(extent, settings)
  refuseAbove(PLAN_LIMITS.indices, largest, 'in one data set', 'Use fewer years, ages or surveys.')
  refuseAbove(
    PLAN_LIMITS.totalIndices,
    total,
    'in all',
    'Use fewer replicates, or fewer points on the curves.',
  )
}
