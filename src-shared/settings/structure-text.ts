/** The structure of a state-space model in words: which ages share what. */
import { listed } from '../numbers'
import { describeRuns, quoted } from './option-text'
import { CATCH, type FleetStructure, type Groups, type Structure } from './state-space/structure'

export const F_CORRELATION_WORDS: Record<Structure['fCorrelation'], string> = {
  none: 'independent between ages',
  equal: 'equally correlated between all ages',
  ar1: 'correlated between ages, less so with distance',
}

export const RECRUITMENT_WORDS: Record<Structure['recruitment'], string> = {
  'random-walk': 'A random walk',
  ricker: 'Ricker',
  'beverton-holt': 'Beverton-Holt',
  mean: 'Around a constant level',
}

export const ERROR_WORDS: Record<FleetStructure['errors'], string> = {
  independent: 'independent errors',
  ar: 'errors correlated by the distance between ages',
  unstructured: 'errors with any correlation between ages',
}

export const MEASURE_WORDS: Record<FleetStructure['measures'], string> = {
  ssb: 'SSB',
  'fishable-biomass': 'fishable biomass',
  'total-biomass': 'total biomass',
  'total-number': 'total number',
  nothing: 'nothing',
}

/** As in "age 3" or "ages 2–5, 7". */
export function agesInWords(ages: number[]): string {
  return `${new Set(ages).size > 1 ? 'ages' : 'age'} ${describeRuns(ages)}`
}

/** As in "age 3" or "ages 2–5". */
export function ageRangeInWords([first, last]: [number, number]): string {
  return first === last ? `age ${first}` : `ages ${first}–${last}`
}

/** For use within a sentence. */
export function fleetInWords(name: string): string {
  return name === CATCH ? 'the catch' : quoted(name)
}

/** The ages of each group, by its number. */
export function agesByGroup(groups: Groups, firstAge: number): Map<number, number[]> {
  const members = groups.flatMap((group, a) => (group === null ? [] : { group, age: firstAge + a }))
  const byGroup = [...Map.groupBy(members, ({ group }) => group)]
  return new Map(byGroup.map(([group, own]) => [group, own.map(({ age }) => age)]))
}

/** As in "one for ages 1–6", or "one each for ages 1, 2 and 3–6". A plus sign joins ages that lie apart. */
export function describeGroups(groups: Groups, firstAge: number): string {
  const sets = [...agesByGroup(groups, firstAge).values()]
  if (sets.length < 2) return sets.length === 0 ? 'none' : `one for ${agesInWords(sets[0])}`
  return `one each for ages ${listed(sets.map((ages) => describeRuns(ages).replaceAll(', ', '+')))}`
}

/** By age, the group of the SD of F's steps. A group of F takes that of its first age. */
export function stepGroups({ fGroups, fSdGroups }: Structure): Groups {
  return fGroups.map((group) => (group === null ? null : fSdGroups[fGroups.indexOf(group)]))
}
