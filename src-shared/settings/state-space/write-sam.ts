/** A structure as the configuration file that SAM's loadConf reads. */
import { distinct } from '../../numbers'
import type { Stock } from '../../stock/stock'
import { fleetsOf } from './defaults'
import { SAM_ERRORS, SAM_MEASURES } from './read-sam'
import { ERROR_STRUCTURES, F_CORRELATIONS, RECRUITMENTS, type Groups, type Structure } from './structure'

type Rows = (string | number)[][]

/** SAM wants its groups numbered from 0 without a gap. */
function renumbered(rows: Groups[]): number[][] {
  const numbers = distinct(rows.flat().filter((group) => group !== null))
  return rows.map((row) => row.map((group) => (group === null ? -1 : numbers.indexOf(group))))
}

export function writeSamConfiguration(structure: Structure, stock: Stock): string {
  const shapes = fleetsOf(stock)
  const fleets = shapes.map(({ name }) => structure.fleets[name])
  const [firstAge, lastAge] = structure.ages
  const ofCatch = (groups: Groups): Rows =>
    renumbered(fleets.map((_, row) => (row === 0 ? groups : groups.map(() => null))))
  // SAM tells a pair of ages that has no distance, NA, from one that the fleet does not see, -1.
  const distances = renumbered(fleets.map((fleet) => fleet.distanceGroups.slice(0, -1))).map((row, fleet) =>
    row.map((group, column) => {
      const [first, last] = shapes[fleet].ages
      return group < 0 && firstAge + column >= first && firstAge + column < last ? 'NA' : group
    }),
  )
  const treatments = fleets.map(({ measures }, row) =>
    shapes[row].hasAges ? -1 : ([...SAM_MEASURES].find(([, name]) => name === measures)?.[0] ?? -1),
  )
  const keys: Record<string, Rows> = {
    minAge: [[firstAge]],
    maxAge: [[lastAge]],
    maxAgePlusGroup: [fleets.map(({ plusGroup }) => Number(plusGroup))],
    keyLogFsta: ofCatch(structure.fGroups),
    corFlag: [[F_CORRELATIONS.indexOf(structure.fCorrelation)]],
    keyLogFpar: renumbered(fleets.map(({ qGroups }) => qGroups)),
    keyQpow: renumbered(fleets.map(({ powerGroups }) => powerGroups)),
    keyVarF: ofCatch(structure.fSdGroups),
    keyVarLogN: renumbered([structure.nSdGroups]),
    keyVarObs: renumbered(fleets.map(({ sigmaGroups }) => sigmaGroups)),
    obsCorStruct: [fleets.map(({ errors }) => `"${SAM_ERRORS[ERROR_STRUCTURES.indexOf(errors)]}"`)],
    keyCorObs: distances,
    stockRecruitmentModelCode: [[RECRUITMENTS.indexOf(structure.recruitment)]],
    noScaledYears: [[structure.catchScaling.length]],
    keyScaledYears: [structure.catchScaling.map(({ year }) => year)],
    keyParScaledYA: renumbered(structure.catchScaling.map(({ groups }) => groups)),
    fbarRange: [structure.meanFAges],
    keyBiomassTreat: [treatments],
    obsLikelihoodFlag: [fleets.map(() => '"LN"')],
    fixVarToWeight: [[0]],
    constRecBreaks: [structure.recruitmentBreaks],
  }
  const blocks = Object.entries(keys).map(([key, rows]) =>
    [`$${key}`, ...rows.map((row) => row.map((word) => String(word).padStart(4)).join(' '))].join('\n'),
  )
  const order = shapes.map(({ name }, row) => `#   ${row + 1} ${name.replace(/\s+/g, ' ')}`)
  const lost = [
    ...(structure.ignored ?? []),
    ...shapes.flatMap(({ name, hasAges }, row) =>
      !hasAges && fleets[row].measures === 'nothing'
        ? `the index "${name}", whose $keyBiomassTreat is -1`
        : [],
    ),
  ].map((what) => `# The fit went on without ${what.replace(/\s+/g, ' ')}.`)
  return `${['# A SAM configuration, written by Taufit. The rows of a matrix are these fleets:', ...order, ...lost].join('\n')}\n\n${blocks.join('\n\n')}\n`
}
