/** A structure's shared parameters as grids of fleet by age, and the edits that can be made in one. */
import { STRUCTURE_LABELS } from '@shared/settings/labels'
import { agesOf, fleetsOf, type Fleet } from '@shared/settings/state-space/defaults'
import {
  CATCH,
  type FleetStructure,
  type Groups,
  type Structure,
} from '@shared/settings/state-space/structure'
import type { Stock } from '@shared/stock/stock'

export interface GridRow {
  label: string
  groups: Groups
  /** By age, whether the model can have the parameter there. */
  isOpen: boolean[]
  /** False for an index whose one cell stands for the whole stock. */
  hasAges: boolean
}

export type GridCell = [row: number, column: number]

export interface SharedParameter {
  label: string
  help: string
  /** What a cell without a group means. Without this, every cell must have one. */
  none?: string
  /** Each cell lies between an age and the next. */
  isBetweenAges?: boolean
  /** Why the grid has no rows, when it has none. */
  whenEmpty?: string
  rowsOf: (structure: Structure, stock: Stock) => GridRow[]
  /** `groups` holds a list for each of those rows. */
  withGroups: (structure: Structure, stock: Stock, groups: Groups[]) => Structure
}

type Access = Pick<SharedParameter, 'rowsOf' | 'withGroups'>

export const fleetLabel = (name: string): string => (name === CATCH ? 'Catch' : name)

function ofStock(
  key: 'fGroups' | 'fSdGroups' | 'nSdGroups',
  label: string,
  isOpen: (structure: Structure, position: number) => boolean = () => true,
): Access {
  return {
    rowsOf: (structure) => [
      {
        label,
        groups: structure[key],
        isOpen: structure[key].map((_, a) => isOpen(structure, a)),
        hasAges: true,
      },
    ],
    withGroups: (structure, _stock, [groups]) => ({ ...structure, [key]: groups }),
  }
}

export function withFleet(structure: Structure, name: string, changes: Partial<FleetStructure>): Structure {
  return { ...structure, fleets: { ...structure.fleets, [name]: { ...structure.fleets[name], ...changes } } }
}

/** The catch, and the surveys that the data do not leave out. */
export function fleetsInUse(stock: Stock): Fleet[] {
  return fleetsOf(stock).filter((_, row) => row === 0 || stock.surveys[row - 1].leftOut === undefined)
}

function ofFleets(
  key: 'qGroups' | 'powerGroups' | 'sigmaGroups' | 'distanceGroups',
  has: (fleet: Fleet, own: FleetStructure) => boolean,
): Access {
  const fleetsWith = (structure: Structure, stock: Stock): Fleet[] =>
    fleetsInUse(stock).filter((fleet) => has(fleet, structure.fleets[fleet.name]))
  return {
    rowsOf: (structure, stock) => {
      const ages = agesOf(stock)
      return fleetsWith(structure, stock).map(({ name, ages: [first, last], hasAges }) => {
        const isSeen = (age: number): boolean =>
          age >= first && age <= last && (name !== CATCH || structure.fGroups[age - ages[0]] !== null)
        const isOpen = (age: number): boolean =>
          key === 'distanceGroups'
            ? ages.some((one) => one <= age && isSeen(one)) && ages.some((one) => one > age && isSeen(one))
            : isSeen(age)
        return {
          label: fleetLabel(name),
          groups: structure.fleets[name][key],
          isOpen: ages.map(isOpen),
          hasAges,
        }
      })
    },
    withGroups: (structure, stock, groups) =>
      fleetsWith(structure, stock).reduce(
        (changed, { name }, row) => withFleet(changed, name, { [key]: groups[row] }),
        structure,
      ),
  }
}

/** The catch has a row only where a configuration has given it this parameter. */
const ofSurveys = (key: 'qGroups' | 'powerGroups'): Access =>
  ofFleets(key, ({ name }, own) => name !== CATCH || own[key].some((group) => group !== null))

export const SHARED_PARAMETERS = {
  f: {
    label: STRUCTURE_LABELS.fGroups,
    help: 'Ages in one group have the same fishing mortality.',
    none: 'no fishing',
    ...ofStock('fGroups', 'Catch'),
  },
  fSd: {
    label: STRUCTURE_LABELS.fSdGroups,
    help: 'The size of the yearly steps in log F. Ages that share an F take the SD of their first.',
    ...ofStock(
      'fSdGroups',
      'Catch',
      ({ fGroups }, a) => fGroups[a] !== null && fGroups.indexOf(fGroups[a]) === a,
    ),
  },
  nSd: {
    label: STRUCTURE_LABELS.nSdGroups,
    help: 'At the first age it is the error in recruitment, and at the others in survival.',
    ...ofStock('nSdGroups', 'Stock'),
  },
  q: {
    label: STRUCTURE_LABELS.qGroups,
    help: 'What turns numbers into an index. A group may span surveys.',
    none: 'q is 1',
    whenEmpty: 'The stock has no survey.',
    ...ofSurveys('qGroups'),
  },
  power: {
    label: STRUCTURE_LABELS.powerGroups,
    help: 'An index may follow a power of the numbers.',
    none: 'the power is 1',
    whenEmpty: 'The stock has no survey.',
    ...ofSurveys('powerGroups'),
  },
  sigma: {
    label: STRUCTURE_LABELS.sigmaGroups,
    help: 'The SD of the errors in log catch and log index. A group may span fleets.',
    ...ofFleets('sigmaGroups', () => true),
  },
  distance: {
    label: STRUCTURE_LABELS.distanceGroups,
    help: 'The further apart two ages, the less their errors are correlated. A distance of 1 is a correlation of 0.5.',
    none: 'no distance',
    isBetweenAges: true,
    whenEmpty: 'No fleet has AR errors. Choose them under Fleets, below.',
    ...ofFleets('distanceGroups', ({ hasAges }, { errors }) => hasAges && errors === 'ar'),
  },
  scale: {
    label: STRUCTURE_LABELS.catchScaling,
    help: 'The true catch of these years is the reported one times a factor, which is estimated.',
    none: 'the catch is as reported',
    whenEmpty: 'No year is scaled.',
    rowsOf: ({ catchScaling, fGroups }) =>
      catchScaling.map(({ year, groups }) => ({
        label: String(year),
        groups,
        isOpen: fGroups.map((group) => group !== null),
        hasAges: true,
      })),
    withGroups: (structure, _stock, groups) => ({
      ...structure,
      catchScaling: structure.catchScaling.map(({ year }, row) => ({ year, groups: groups[row] })),
    }),
  },
} satisfies Record<string, SharedParameter>

/** Above the number of every group, even in a fleet that a grid does not show. */
function unusedNumber({ fleets, catchScaling, fGroups, fSdGroups, nSdGroups }: Structure): number {
  const lists = [
    ...[fGroups, fSdGroups, nSdGroups, ...catchScaling.map(({ groups }) => groups)],
    ...Object.values(fleets).flatMap((one) => [
      one.qGroups,
      one.powerGroups,
      one.sigmaGroups,
      one.distanceGroups,
    ]),
  ]
  return 1 + lists.flat().reduce<number>((most, group) => Math.max(most, group ?? -1), -1)
}

export type Regrouping = 'join' | 'split' | 'none'

/** Cells that a change of F has opened need a group, and take their nearest neighbour's. */
function withGapsFilled(structure: Structure, stock: Stock): Structure {
  return [SHARED_PARAMETERS.fSd, SHARED_PARAMETERS.sigma].reduce((changed, { rowsOf, withGroups }) => {
    const unused = unusedNumber(changed)
    const filled = rowsOf(changed, stock).map(({ groups, isOpen }, row) =>
      groups.map((group, a) => {
        if (group !== null || !isOpen[a]) return group
        return (
          [...groups.slice(0, a).reverse(), ...groups.slice(a)].find((one) => one !== null) ?? unused + row
        )
      }),
    )
    return withGroups(changed, stock, filled)
  }, structure)
}

/** Joined cells leave their groups for one new one, and split cells each get their own. */
export function regrouped(
  structure: Structure,
  stock: Stock,
  parameter: SharedParameter,
  cells: GridCell[],
  how: Regrouping,
): Structure {
  const unused = unusedNumber(structure)
  const groups = parameter.rowsOf(structure, stock).map((row) => [...row.groups])
  cells.forEach(([row, column], position) => {
    groups[row][column] = { join: unused, split: unused + position, none: null }[how]
  })
  const changed = parameter.withGroups(structure, stock, groups)
  return parameter === SHARED_PARAMETERS.f ? withGapsFilled(changed, stock) : changed
}

/** AR errors without a distance would be independent, so they start with one for all their ages. */
export function withErrors(
  structure: Structure,
  stock: Stock,
  name: string,
  errors: FleetStructure['errors'],
): Structure {
  const { distanceGroups } = structure.fleets[name]
  const [first, last] = fleetsOf(stock).find((fleet) => fleet.name === name)?.ages ?? structure.ages
  const unused = unusedNumber(structure)
  const distances = agesOf(stock).map((age, a) =>
    errors === 'ar' && age >= first && age < last ? (distanceGroups[a] ?? unused) : null,
  )
  return withFleet(structure, name, { errors, distanceGroups: distances })
}

/** A year that is added starts with one factor of its own for all ages. */
export function withScaledYears(structure: Structure, years: number[]): Structure {
  const unused = unusedNumber(structure)
  const catchScaling = years.map(
    (year, row) =>
      structure.catchScaling.find((one) => one.year === year) ?? {
        year,
        groups: structure.fGroups.map(() => unused + row),
      },
  )
  return { ...structure, catchScaling }
}
