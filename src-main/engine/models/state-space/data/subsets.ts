/** Parts of a stock's data, for the checks. Each is null if it leaves no catch or no survey. */
import { extent } from '@shared/numbers'
import { CATCH } from '@shared/settings/state-space/structure'
import type { Assessment, ObservedFleet } from './rules'

const lastYearOf = ({ observations }: ObservedFleet): number =>
  extent(observations.map(({ year }) => year))[1]

function withFleets(data: Assessment, all: ObservedFleet[]): Assessment | null {
  const fleets = all.filter(({ observations }) => observations.length > 0)
  return fleets.length > 1 && fleets[0].name === CATCH ? { ...data, fleets } : null
}

export function withoutSurvey(data: Assessment, survey: string): Assessment | null {
  return withFleets(
    data,
    data.fleets.filter(({ name }) => name !== survey),
  )
}

/** As in SAM, each fleet loses its own last years, so a survey that runs ahead of the catch stays ahead. */
export function peel(data: Assessment, count: number): Assessment | null {
  const years = data.years.slice(0, -count)
  const fleets = data.fleets.map((fleet) => {
    const last = lastYearOf(fleet) - count
    return { ...fleet, observations: fleet.observations.filter(({ year }) => year <= last) }
  })
  return withFleets({ ...data, years, mortality: data.mortality.slice(0, years.length) }, fleets)
}
