/** The catch and the surveys that a state-space fit used, and which of their ages share a parameter. */
import { distinct, listed } from '../../../../numbers'
import type { FittedIndex } from '../../../../results/fit'
import { CATCH, type FleetStructure, type Groups } from '../../../../settings/state-space/structure'
import { describeGroups, ERROR_WORDS, fleetInWords, MEASURE_WORDS } from '../../../../settings/structure-text'
import type { Facts } from '../../../../views/tree'
import type { StateSpaceFit } from '../../schema'

export type GroupKey = 'qGroups' | 'powerGroups' | 'sigmaGroups' | 'distanceGroups'

/** Its groups are only those of the ages that it observed. */
export interface FittedFleet extends FleetStructure {
  name: string
  /** False for an index of biomass, whose observations and groups stand at the stock's first age. */
  hasAges: boolean
  ages: number[]
  observations: FittedIndex[]
}

export function fleetTitle(name: string): string {
  return name === CATCH ? 'Catch' : name
}

/** The catch first. */
export function fittedFleets({ result, data }: StateSpaceFit): FittedFleet[] {
  const {
    fleets,
    ages: [firstAge],
  } = result.model.structure
  return [...Map.groupBy(result.fitted, ({ survey }) => survey)].map(([name, observations]) => {
    const own = fleets[name]
    const ages = distinct(observations.map(({ age }) => age))
    const only = (groups: Groups, isUsed: (age: number) => boolean): Groups =>
      groups.map((group, a) => (isUsed(firstAge + a) ? group : null))
    const isSeen = (age: number): boolean => ages.includes(age)
    const distanceGroups = only(
      own.distanceGroups,
      (age) => own.errors === 'ar' && age >= ages[0] && age < ages[ages.length - 1],
    )
    const isCorrelated = own.errors === 'ar' ? distanceGroups.some((one) => one !== null) : ages.length > 1
    return {
      ...own,
      name,
      hasAges: !data.stock.surveys.some((survey) => survey.name === name && survey.biomass),
      ages,
      observations,
      qGroups: only(own.qGroups, isSeen),
      powerGroups: only(own.powerGroups, isSeen),
      sigmaGroups: only(own.sigmaGroups, isSeen),
      distanceGroups,
      errors: isCorrelated ? own.errors : 'independent',
    }
  })
}

function describeFleet(fleet: FittedFleet, all: FittedFleet[], firstAge: number): string {
  const sharing = (symbol: string, key: GroupKey): string | false => {
    const groups = fleet[key].filter((group) => group !== null)
    if (groups.length === 0) return false
    const others = all.filter((other) => other !== fleet && groups.some((one) => other[key].includes(one)))
    const shared = listed(others.map(({ name }) => fleetInWords(name)))
    const own = fleet.hasAges ? `${symbol}: ${describeGroups(fleet[key], firstAge)}` : `one ${symbol}`
    return `${own}${shared && ` (${new Set(groups).size > 1 ? 'some ' : ''}shared with ${shared})`}`
  }
  return [
    !fleet.hasAges && `Measures ${MEASURE_WORDS[fleet.measures]}`,
    sharing('q', 'qGroups') || (fleet.name !== CATCH && 'q is 1'),
    sharing('power', 'powerGroups'),
    sharing('σ', 'sigmaGroups'),
    fleet.ages.length > 1 && ERROR_WORDS[fleet.errors],
    sharing('distance to the next age', 'distanceGroups'),
    fleet.hasAges && fleet.plusGroup && 'its last age is a plus group',
  ]
    .filter(Boolean)
    .join('; ')
}

export function fleetFacts(fit: StateSpaceFit): Facts['items'] {
  const fleets = fittedFleets(fit)
  return fleets.map((fleet) => ({
    label: `Model of ${fleetInWords(fleet.name)}`,
    value: describeFleet(fleet, fleets, fit.result.model.structure.ages[0]),
  }))
}
