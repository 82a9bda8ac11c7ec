/** Measures of pattern in residuals. Each is larger the stronger the pattern. */
import { mean } from '@shared/statistics'
import type { Observation } from '../../models/model'

/** The indices of one survey that share a year, an age or a cohort. */
export interface Group {
  survey: number
  key: number
  members: number[]
}

export interface Moments extends Group {
  mean: number
  meanSquare: number
}

/** In order of survey, then key. */
export function groupIndices(indices: Observation[], keyOf: (index: Observation) => number): Group[] {
  const groups = Map.groupBy(indices.keys(), (o) => `${indices[o].survey} ${keyOf(indices[o])}`)
  return [...groups.values()]
    .map((members) => ({ survey: indices[members[0]].survey, key: keyOf(indices[members[0]]), members }))
    .sort((a, b) => a.survey - b.survey || a.key - b.key)
}

export function momentsOf(groups: Group[], residuals: number[]): Moments[] {
  return groups.map((group) => {
    const values = group.members.map((o) => residuals[o])
    return { ...group, mean: mean(values), meanSquare: mean(values.map((value) => value * value)) }
  })
}

const total = (groups: Moments[], of: (group: Moments, position: number) => number): number =>
  groups.reduce((sum, group, position) => sum + of(group, position), 0)

export const offsetOf = (group: Moments): number => group.members.length * group.mean ** 2

/** The share of the squared residuals that the groups' means explain. Rounded, since a q by age makes it 0. */
export function offsets(groups: Moments[]): number {
  const share = total(groups, offsetOf) / total(groups, (group) => group.members.length * group.meanSquare)
  return Math.round(1000 * share) / 1000
}

/** The correlation between the means of neighbouring groups in a survey. */
export function persistence(groups: Moments[]): number {
  const score = (group: Moments): number => Math.sqrt(group.members.length) * group.mean
  const products = total(groups, (group, position) => {
    const next = groups.at(position + 1)
    return next?.survey === group.survey && next.key === group.key + 1 ? score(group) * score(next) : 0
  })
  return products / (total(groups, offsetOf) || 1)
}

/** A group's part in the likelihood ratio for a σ of its own. */
export const unevennessOf = ({ members, meanSquare }: Moments): number =>
  members.length < 3 ? 0 : members.length * (meanSquare - 1 - Math.log(Math.max(meanSquare, 1e-6)))

export function unevenness(groups: Moments[]): number {
  return total(groups, unevennessOf)
}

/** Kurtosis (4) or the size of the skew (3). */
export function shape(residuals: number[], power: 3 | 4): number {
  const spread = Math.sqrt(mean(residuals.map((value) => value * value))) || 1
  return Math.abs(mean(residuals.map((value) => (value / spread) ** power)))
}
