/** The rates that a real stock can have. */
import { significant } from '../numbers'
import { BOUNDS } from '../settings/parameters'
import { mean } from '../statistics'
import type { YearMortality } from './fit'

/** At this rate under 1% of the fish live through a year. */
const MAX_NATURAL_MORTALITY = 5
/** At this rate the fishery takes 95% of an age in a year. */
export const MAX_FISHING_MORTALITY = 3
/** Additive deviations can dip below 0 by chance: in a quarter of years, where τ is a third above M. */
const MAX_NEGATIVE_SHARE = 0.4
const FEW_YEARS = 3

/** With τ at its bound, ε is tiny but not 0, and would tip a mortality that is held at 0. */
export function isNegative(mortality: number): boolean {
  return mortality < -BOUNDS.tau
}

/** Why no stock can have this natural mortality, and what to try. Undefined if one can. */
export function whyImpossible(years: YearMortality[]): string | undefined {
  const level = mean(years.map(({ mortality }) => mortality))
  const averages = (value: number): string => `Natural mortality averages ${significant(value, 2)} a year`
  // The deviations can cancel a known mortality that is far too high, so it is judged before them too.
  const highest = Math.max(level, mean(years.map(({ baseline }) => baseline)))
  if (highest > MAX_NATURAL_MORTALITY)
    return `${averages(highest)}, which next to no fish would survive. Give the known mortality as a yearly rate, such as 0.2, and not as a percentage.`
  const negative = years.filter(({ mortality }) => isNegative(mortality)).length
  const isOftenNegative = negative > Math.max(FEW_YEARS, MAX_NEGATIVE_SHARE * years.length)
  return isNegative(level) || isOftenNegative
    ? `${averages(level)} and is below 0 in ${negative} of ${years.length} years, as if fish were being added, so τ measures that misfit and not variation. Check the known mortality and the catches, look for migration or a drift in a survey, and try leaving out each survey in turn.`
    : undefined
}
