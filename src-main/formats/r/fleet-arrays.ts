/** An array by year, age and fleet, as the long table that a CSV file of it would give. */
import { extent } from '@shared/numbers'
import { LIMITS } from '@shared/stock/limits'
import { biologyIn } from '../roles/biology-hints'
import { BY_FLEET } from '../roles/fleet-weights'
import { hintInName } from '../roles/hints'
import { sequence } from '../sheet'
import { headingKind, isAgeLabel, isCalendarYear } from '../tables/headings'
import { MAX_TABLE_CELLS } from './tables'
import { attribute, dimensionsOf, labelsOf, namesOf, numbersOf, type RValue, type Scalar } from './values'

const HEADINGS = ['fleet', 'year', 'age', 'value']
/** Layers that are versions of one table, or not by age at all. */
const NOT_FLEETS = /^(it(er\w*)?|sims?|simulations?|reps?|replicates?|draws?|scenarios?|peels?|len\w*)$/i

/** Whether its name is that of something which fleets or surveys each have. Most other arrays are results. */
export function mayBeByFleet(name: string): boolean {
  const role = hintInName(name)?.role
  return role === 'catch' || role === 'survey' || BY_FLEET.some((one) => one === biologyIn(name))
}

/** The positions of its years and ages. Unless their names say otherwise, ages come before numbered fleets. */
function axesOf(names: string[], labels: string[][]): [year: number, age: number] {
  const find = (kind: string, fits: (label: string) => boolean): number => {
    const named = names.findIndex((name) => headingKind(name) === kind)
    if (named >= 0) return labels[named].length > 0 ? named : -1
    return labels.findIndex(
      (own, at) => headingKind(names.at(at) ?? '') === undefined && own.length > 0 && own.every(fits),
    )
  }
  return [find('year', isCalendarYear), find('age', isAgeLabel)]
}

/** Undefined if it has no years, no ages, or only one layer of them. Further dimensions, such as seasons, are fleets too. */
export function fleetRows(array: RValue): Scalar[][] | undefined {
  const extents = dimensionsOf(array)
  const names = namesOf(attribute(array, 'dimnames')).slice(0, extents.length)
  const size = extents.reduce((product, one) => product * one, 1)
  if (extents.length < 3 || array.type !== 'number' || size * HEADINGS.length > MAX_TABLE_CELLS)
    return undefined
  const labels = extents.map((_, at) => labelsOf(array, at))
  const [year, age] = axesOf(names, labels)
  const others = [...extents.keys()].filter((at) => at !== year && at !== age && extents[at] > 1)
  if (year < 0 || age < 0 || size / extents[year] / extents[age] > LIMITS.surveys) return undefined
  if (others.length === 0 || others.some((at) => NOT_FLEETS.test(names.at(at) ?? ''))) return undefined

  const strides = extents.map((_, at) => extents.slice(0, at).reduce((product, one) => product * one, 1))
  const values = numbersOf(array)
  const cells = sequence(0, size - 1).map((offset) => {
    const position = (at: number): number => Math.floor(offset / strides[at]) % extents[at]
    return { layer: others.map(position), y: position(year), a: position(age), value: values[offset] }
  })
  const nameOf = (layer: number[]): string =>
    others
      .map((at, k) => {
        const label = labels[at].at(layer[k]) ?? ''
        return label !== '' && new Set(labels[at]).size === extents[at] ? label : `Fleet ${layer[k] + 1}`
      })
      .join(' ')
  const rows = [...Map.groupBy(cells, ({ layer }) => layer.join()).values()].flatMap((own) => {
    // An array pads with NA the years and ages that lie outside a fleet's own.
    const known = own.filter(({ value }) => value !== null)
    const [years, ages] = [extent(known.map(({ y }) => y)), extent(known.map(({ a }) => a))]
    const name = nameOf(own[0].layer)
    return own
      .filter(({ y, a }) => y >= years[0] && y <= years[1] && a >= ages[0] && a <= ages[1])
      .sort((one, other) => one.y - other.y || one.a - other.a)
      .map(({ y, a, value }) => [name, labels[year][y], labels[age][a], value])
  })
  return rows.length > 0 ? [HEADINGS, ...rows] : undefined
}
