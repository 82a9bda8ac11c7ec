/** Each parameter's name, with every fleet, age and year that shares it. */
import { span } from '../../../../numbers'
import type { Estimate } from '../../../../results/estimates'
import { describeRuns } from '../../../../settings/option-text'
import { PARAMETERS, type ParameterName } from '../../../../settings/parameters'
import { CATCH, type Groups } from '../../../../settings/state-space/structure'
import { agesByGroup, agesInWords, stepGroups } from '../../../../settings/structure-text'
import type { StateSpaceFit } from '../../schema'
import { labelOfEstimate } from '../parameters'
import { fittedFleets, type GroupKey } from './fleets'

const GROUP_KEYS: Partial<Record<ParameterName, GroupKey>> = {
  q: 'qGroups',
  power: 'powerGroups',
  sigma: 'sigmaGroups',
  distance: 'distanceGroups',
}

export interface Place {
  fleet: string
  /** None for an index of biomass. */
  ages: number[]
}

export class ParameterLabels {
  private readonly fleets
  private readonly structure
  private readonly firstAge

  constructor(private readonly fit: StateSpaceFit) {
    this.fleets = fittedFleets(fit)
    this.structure = fit.result.model.structure
    this.firstAge = this.structure.ages[0]
  }

  /** Where a parameter of the fleets applies. An estimate itself names only the first place. */
  placesOf({ parameter, name = '', at = this.firstAge }: Estimate): Place[] {
    const key = GROUP_KEYS[parameter]
    const group = key && this.fleets.find((fleet) => fleet.name === name)?.[key][at - this.firstAge]
    if (key === undefined || group === undefined || group === null) return [{ fleet: name, ages: [at] }]
    return this.fleets.flatMap((fleet) => {
      const ages = agesByGroup(fleet[key], this.firstAge).get(group)
      return ages ? { fleet: fleet.name, ages: fleet.hasAges ? ages : [] } : []
    })
  }

  /** Empty for a parameter of the whole model. */
  whereOf(estimate: Estimate): string {
    const { parameter, name = '', at = this.firstAge, withAge = this.firstAge } = estimate
    const { structure, firstAge } = this
    if (parameter in GROUP_KEYS)
      return this.placesOf(estimate)
        .map(({ fleet, ages }) => (ages.length > 0 ? `${fleet}, ${agesInWords(ages)}` : fleet))
        .join('; ')
    if (parameter === 'sdF') return agesInWords(this.sharing(stepGroups(structure), at))
    if (parameter === 'sdN') return agesInWords(this.sharing(structure.nSdGroups, at))
    if (parameter === 'correlationTerm') return `${name}, ages ${withAge} and ${at}`
    if (parameter === 'meanRecruits') {
      const last = this.fit.result.recruits.at(-1)?.year ?? at
      return span([at, Math.floor(Math.min(last, ...structure.recruitmentBreaks.filter((end) => end >= at)))])
    }
    if (parameter !== 'catchScale') return name
    const group = structure.catchScaling.find(({ year }) => year === at)?.groups[withAge - firstAge]
    const years = structure.catchScaling.flatMap(({ year, groups }) => {
      const ages = agesByGroup(groups, firstAge).get(group ?? NaN)
      return ages ? { year, ages: agesInWords(ages) } : []
    })
    return [...Map.groupBy(years, ({ ages }) => ages)]
      .map(([ages, alike]) => `${describeRuns(alike.map(({ year }) => year))}, ${ages}`)
      .join('; ')
  }

  labelOf(estimate: Estimate): string {
    const where = this.whereOf(estimate)
    return `${this.titleOf(estimate)}${where && `: ${where}`}`
  }

  private titleOf(estimate: Estimate): string {
    const { parameter, name, at = this.firstAge } = estimate
    if (parameter === 'sigma') return 'Observation error (σ)'
    if (parameter === 'omega' && name === CATCH) return 'Year effects (ω)'
    if (parameter !== 'sdN') return labelOfEstimate({ ...estimate, name: undefined }, false)
    if (at > this.firstAge) return 'Error in survival (s)'
    const isShared = this.sharing(this.structure.nSdGroups, at).length > 1
    return isShared ? PARAMETERS.sdN.label : 'Error in recruitment (s)'
  }

  private sharing(groups: Groups, age: number): number[] {
    return agesByGroup(groups, this.firstAge).get(groups[age - this.firstAge] ?? NaN) ?? [age]
  }
}
