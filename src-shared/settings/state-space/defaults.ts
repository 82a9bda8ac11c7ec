/** The structure that a stock has unless it is told otherwise. */
import { extent, range } from '../../numbers'
import { sum } from '../../statistics'
import type { Stock } from '../../stock/stock'
import { CATCH, type FleetStructure, type Groups, type Structure, type StructureChoices } from './structure'

/** Mean F runs over the most caught age and this many older ones. */
const OLDER_AGES_IN_MEAN = 3

export interface Fleet {
  name: string
  /** Its first and last of the stock's ages. An index without ages has the first alone, where its groups stand. */
  ages: [number, number]
  hasAges: boolean
  plusGroup: boolean
}

export function agesOf(stock: Stock): number[] {
  const [first, last] = extent(stock.catch.cells.map(({ age }) => age))
  return range(last - first + 1).map((offset) => first + offset)
}

/** The catch, and then the surveys in their files' order. */
export function fleetsOf(stock: Stock): Fleet[] {
  const [first, last] = extent(agesOf(stock))
  const surveys = stock.surveys.map(({ name, biomass, cells, plusAge }): Fleet => {
    if (biomass) return { name, ages: [first, first], hasAges: false, plusGroup: false }
    const [youngest, oldest] = extent(cells.map(({ age }) => age))
    const ages: Fleet['ages'] = [Math.min(Math.max(youngest, first), last), Math.min(oldest, last)]
    return { name, ages, hasAges: true, plusGroup: oldest >= last || plusAge === oldest }
  })
  return [
    { name: CATCH, ages: [first, last], hasAges: true, plusGroup: stock.plusGroup === 'oldest' },
    ...surveys,
  ]
}

/** By age, the sum over years of its share of that year's catch. */
export function catchShares(stock: Stock): number[] {
  const caught = stock.catch.cells.filter(({ value }) => (value ?? 0) > 0)
  const totals = new Map(
    [...Map.groupBy(caught, ({ year }) => year)].map(([year, cells]) => [
      year,
      sum(cells.map(({ value }) => value ?? 0)),
    ]),
  )
  const byAge = Map.groupBy(caught, ({ age }) => age)
  return agesOf(stock).map((age) =>
    sum((byAge.get(age) ?? []).map(({ year, value }) => (value ?? 0) / (totals.get(year) ?? 1))),
  )
}

/** A group for each of the chosen ages, numbered from `first`, with the last two tied. */
function lastTwoTied(isChosen: boolean[], first: number): Groups {
  const lastGroup = Math.max(isChosen.filter(Boolean).length - 2, 0)
  let next = 0
  return isChosen.map((chosen) => (chosen ? first + Math.min(next++, lastGroup) : null))
}

/** Fills in what the choices leave out. New groups take numbers that no given group has. */
export function completeStructure(choices: StructureChoices, stock: Stock): Structure {
  const ages = agesOf(stock)
  const given = new Map(Object.entries(choices.fleets ?? {}))
  const done = new Map<string, FleetStructure>()
  const unusedNumber = (key: 'qGroups' | 'sigmaGroups'): number =>
    1 +
    Math.max(
      -1,
      ...[...given.values(), ...done.values()]
        .flatMap((fleet) => fleet[key] ?? [])
        .map((group) => group ?? -1),
    )
  const none = ages.map(() => null)
  for (const fleet of fleetsOf(stock)) {
    const isSeen = ages.map((age) => age >= fleet.ages[0] && age <= fleet.ages[1])
    const sigma = unusedNumber('sigmaGroups')
    const own = given.get(fleet.name) ?? {}
    done.set(fleet.name, {
      // The catch has no plus group if either the data or the settings say so.
      plusGroup:
        fleet.name === CATCH
          ? fleet.plusGroup && own.plusGroup !== false
          : (own.plusGroup ?? fleet.plusGroup),
      qGroups: own.qGroups ?? (fleet.name === CATCH ? none : lastTwoTied(isSeen, unusedNumber('qGroups'))),
      powerGroups: own.powerGroups ?? none,
      sigmaGroups: own.sigmaGroups ?? isSeen.map((seen) => (seen ? sigma : null)),
      errors: own.errors ?? 'independent',
      distanceGroups: own.distanceGroups ?? none,
      measures: own.measures ?? 'ssb',
    })
  }

  const shares = catchShares(stock)
  const mostCaught = ages[shares.indexOf(Math.max(...shares))]
  const oldestInMean = Math.min(mostCaught + OLDER_AGES_IN_MEAN, ages[ages.length - 1] - 1)
  return {
    ...(choices.file !== undefined && { file: choices.file }),
    ...(choices.ignored && { ignored: choices.ignored }),
    ages: choices.ages ?? extent(ages),
    fGroups:
      choices.fGroups ??
      lastTwoTied(
        shares.map((share) => share > 0),
        0,
      ),
    fSdGroups: choices.fSdGroups ?? ages.map(() => 0),
    fCorrelation: choices.fCorrelation ?? 'ar1',
    nSdGroups: choices.nSdGroups ?? ages.map((_, position) => Math.min(position, 1)),
    recruitment: choices.recruitment ?? 'random-walk',
    recruitmentBreaks: choices.recruitmentBreaks ?? [],
    catchScaling: choices.catchScaling ?? [],
    meanFAges: choices.meanFAges ?? stock.meanFAges ?? [mostCaught, Math.max(oldestInMean, mostCaught)],
    fleets: Object.fromEntries(done),
  }
}
