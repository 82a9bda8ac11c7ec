/** Refuses a structure that does not suit the stock. Where it came from a file, the error names SAM's key. */
import { describeRuns, quoted } from '@shared/settings/option-text'
import { agesOf, fleetsOf } from '@shared/settings/state-space/defaults'
import {
  SAM_KEYS,
  type FleetStructure,
  type Groups,
  type Structure,
  type StructureChoices,
  type StructureKey,
} from '@shared/settings/state-space/structure'
import type { Stock } from '@shared/stock/stock'
import { InputError } from '@shared/stock/messages'
import { refuseOptions, unknownNames } from '../../option-faults'
import type { Observed } from './observations'

type Fault = [key: StructureKey, cause: string, remedy: string]

function refuse(faults: Fault[], file: string | undefined): void {
  if (file === undefined)
    refuseOptions(faults.map(([key, cause, remedy]) => [`structure.${key}`, cause, remedy]))
  if (file === undefined || faults.length === 0) return
  throw new InputError(
    faults.map(([key, cause, remedy]) => ({
      code: 'bad-configuration',
      place: { file },
      cause: `$${SAM_KEYS[key]}: ${cause}`,
      remedy,
    })),
  )
}

export function checkShape(choices: StructureChoices, stock: Stock): void {
  const { fleets = {}, catchScaling = [], file } = choices
  const known = fleetsOf(stock).map(({ name }) => name)
  refuseOptions([...unknownNames('structure.fleets', 'fleet', Object.keys(fleets), known)])
  const ages = agesOf(stock)
  const [first, last] = choices.ages ?? [ages[0], ages[ages.length - 1]]
  if (first !== ages[0] || last !== ages[ages.length - 1])
    refuse(
      [
        [
          'ages',
          `it is for ages ${first} to ${last}, but the catch has ${describeRuns(ages)}.`,
          'Use the structure of this stock.',
        ],
      ],
      file,
    )
  const lists: [StructureKey, Groups | undefined][] = [
    ...(['fGroups', 'fSdGroups', 'nSdGroups'] as const).map((key): [StructureKey, Groups | undefined] => [
      key,
      choices[key],
    ]),
    ...catchScaling.map(({ groups }): [StructureKey, Groups] => ['catchScaling', groups]),
    ...Object.values(fleets).flatMap((fleet) =>
      (['qGroups', 'powerGroups', 'sigmaGroups', 'distanceGroups'] as const).map(
        (key): [StructureKey, Groups | undefined] => [key, fleet[key]],
      ),
    ),
  ]
  const faults = lists.flatMap(([key, groups = ages]): Fault[] =>
    groups.length === ages.length
      ? []
      : [
          [
            key,
            `it has ${groups.length} groups, but the stock has ${ages.length} ages.`,
            'Give one for each age, with null for none.',
          ],
        ],
  )
  refuse(faults, file)
}

interface Fleet extends FleetStructure {
  name: string
  observations: Observed[]
}

function* fleetFaults(
  { name, observations, sigmaGroups, errors, distanceGroups }: Fleet,
  firstAge: number,
): Generator<Fault> {
  const seen = [...new Set(observations.map(({ age }) => age))].sort((a, b) => a - b)
  const lacking = seen.filter((age) => sigmaGroups[age - firstAge] === null)
  if (lacking.length > 0)
    yield [
      'sigmaGroups',
      `${quoted(name)} has observations at age ${describeRuns(lacking)}, but no σ there.`,
      'Give those ages a group.',
    ]
  if (errors !== 'ar' || distanceGroups.every((group) => group === null)) return
  const touching = seen
    .slice(1)
    .filter((age, at) =>
      distanceGroups.slice(seen[at] - firstAge, age - firstAge).every((group) => group === null),
    )
  if (touching.length > 0)
    yield [
      'distanceGroups',
      `${quoted(name)} has correlated errors, but no distance between age ${describeRuns(touching)} and the one before, so their errors would be the same.`,
      'Give every pair of neighbouring ages a group.',
    ]
}

export function checkGroups(
  structure: Structure,
  fleets: Fleet[],
  years: number[],
  whyNoSsb: string | undefined,
): void {
  const { ages, fGroups, fSdGroups, nSdGroups, meanFAges, catchScaling, recruitment } = structure
  const agesWhere = (isFaulty: (position: number) => boolean): string =>
    describeRuns([...fGroups.keys()].filter(isFaulty).map((position) => ages[0] + position))
  const faults = fleets.flatMap((fleet) => [...fleetFaults(fleet, ages[0])])
  if (fGroups.every((group) => group === null))
    faults.push(['fGroups', 'no age that is caught is fished.', 'Give those ages a group.'])
  const stepless = agesWhere(
    (a) => fGroups[a] !== null && fGroups.indexOf(fGroups[a]) === a && fSdGroups[a] === null,
  )
  if (stepless)
    faults.push(['fSdGroups', `age ${stepless} has an F, but no SD for its steps.`, 'Give it a group.'])
  const errorless = agesWhere((a) => nSdGroups[a] === null)
  if (errorless) faults.push(['nSdGroups', `age ${errorless} has no group.`, 'Give every age one.'])
  const inMean = fGroups.filter((_, a) => ages[0] + a >= meanFAges[0] && ages[0] + a <= meanFAges[1])
  if (meanFAges[0] < ages[0] || meanFAges[1] > ages[1] || inMean.every((group) => group === null))
    faults.push([
      'meanFAges',
      `ages ${meanFAges[0]} to ${meanFAges[1]} must be among the stock's, and one of them must be fished.`,
      `Choose among ${agesWhere((a) => fGroups[a] !== null)}.`,
    ])
  const scaled = catchScaling.map(({ year }) => year)
  const stray = scaled.filter((year, at) => !years.includes(year) || scaled.indexOf(year) < at)
  if (stray.length > 0)
    faults.push([
      'catchScaling',
      `${describeRuns(stray)} is outside the stock's years, or is given twice.`,
      `Choose among ${describeRuns(years)}.`,
    ])
  if (whyNoSsb && (recruitment === 'ricker' || recruitment === 'beverton-holt'))
    faults.push([
      'recruitment',
      `a stock-recruit curve needs SSB, and ${whyNoSsb}.`,
      'Add those tables, or let recruitment be a random walk.',
    ])
  refuse(faults, structure.file)
}
