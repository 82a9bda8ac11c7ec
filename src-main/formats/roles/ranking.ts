/** Ranks the parts that could play one role, and tells a catch's fleets from its copies and its total. */
import { sum } from '@shared/statistics'
import type { Role } from '@shared/stock/loading'
import { isOneSeries, isTotalInItsYears, precedesSeries, seriesIn } from '../fleets/sam-series'
import { areVersions, findTotal } from '../fleets/totals'
import {
  areSiblings,
  extensionOf,
  isNamedAs,
  isNamedAsFleet,
  isOld,
  isVariantOf,
  samFleetOf,
  standardness,
  tagOf,
} from '../folders/name-families'
import { RANK } from '../source'
import { DISTANCE, keepHighest, type RoleAssignment } from './assignment'
import { catchOf, totalOf, valuesKey } from './compare'

/** The parts that are to be summed or used, or that the user must choose among if it is not `isSettled`. */
export interface Ranking {
  best: RoleAssignment[]
  isSettled: boolean
  /** The fleets that the one best is the total of. */
  fleets?: RoleAssignment[]
  /** Those that lost by their names, but hold other fish. */
  unlike?: RoleAssignment[]
}

export const rankOf = ({ proposal }: RoleAssignment): number => proposal?.rank ?? 0
export const sizeOf = (parts: RoleAssignment[]): number =>
  sum(parts.flatMap((part) => catchOf(part) ?? []).map(totalOf))

/** Those that are nearest, then listed or not marked as old, then of the fullest kind. */
export function contenders(rivals: RoleAssignment[]): RoleAssignment[] {
  return keepHighest(rivals, [
    ({ distance = DISTANCE.home }) => -Math.floor(distance),
    ({ source, isListed }) => Number(isListed === true || !isOld(source.part)),
    rankOf,
  ])
}

/** Those of the Lowestoft set, if there is one; then those of the most standard name, without their variants. */
export function bestNamed(role: Role, rivals: RoleAssignment[], all: RoleAssignment[]): RoleAssignment[] {
  // A table that the user has just added is not overruled for its name.
  if (new Set(rivals.map(({ distance }) => distance === DISTANCE.added)).size > 1) return rivals
  const tuning = all.filter(({ source }) => source.part.format === 'lowestoft-tuning')
  const extensions = tuning.map(({ source }) => extensionOf(source.part.file))
  return keepHighest(rivals, [
    ({ source }) =>
      Number(source.part.format === 'lowestoft' || extensions.includes(extensionOf(source.part.file))) *
      Math.sign(tuning.length),
    ({ source }) => standardness(source.part, role),
    ({ source }) => Number(isNamedAs(source.part, role) || source.part.format === 'lowestoft'),
    ({ source }) => Number(!rivals.some((other) => isVariantOf(source.part, other.source.part))),
  ])
}

export function withoutCopies(rivals: RoleAssignment[]): RoleAssignment[] {
  return rivals.length < 2 ? rivals : [...Map.groupBy(rivals, valuesKey).values()].map(([first]) => first)
}

/** The rivals that could be other fleets: readable, and not versions of one that is used or of each other. */
export function otherFleets(used: RoleAssignment[], rivals: RoleAssignment[]): RoleAssignment[] {
  const fleets = [...used]
  for (const rival of rivals) {
    const table = used.includes(rival) ? undefined : catchOf(rival)
    if (table && fleets.every((fleet) => !areVersions(table, catchOf(fleet) ?? table))) fleets.push(rival)
  }
  return fleets.slice(used.length)
}

/** Whether its name makes it another fleet than those that lead, and no variant of them. */
function isNamedApart(rival: RoleAssignment, leaders: RoleAssignment[]): boolean {
  const { part } = rival.source
  const names = leaders.map(({ source }) => source.part)
  if (isOld(part) || names.some((name) => tagOf(name) === tagOf(part))) return false
  // The landings of a fleet are part of any whole catch.
  const mayAdd = rankOf(rival) % RANK.listed >= RANK.plain || names.some(isNamedAsFleet)
  return mayAdd && (isNamedAsFleet(part) || names.some((name) => areSiblings(part, name)))
}

/** A fleet that loses by its folder, its type code or an index is never dropped unsaid. */
export function rankCatches(rivals: RoleAssignment[], all: RoleAssignment[]): Ranking {
  const open = contenders(rivals)
  const near = open.filter(({ distance }) => distance !== DISTANCE.fleet)
  const outranked = rivals.filter(
    (part) => !near.includes(part) && (open.includes(part) || isNamedApart(part, near)),
  )
  if (near.length === 0 || outranked.length === 0) return rankTogether(open, all)
  const ranking = rankTogether(near, all)
  const { best, isSettled, unlike = [] } = ranking
  const own = near.filter(catchOf)
  const others = otherFleets(own, outranked)
  if (others.length === 0 || !best.every(catchOf)) return ranking
  const tables = [...best, ...otherFleets(best, own), ...others]
  const found = findTotal(tables.flatMap((part) => catchOf(part) ?? []))
  const isListed = best.some((part) => part.isListed)
  if (found && others.every((part) => [found.total, ...found.fleets].includes(tables.indexOf(part)))) {
    const [total, fleets] = [tables[found.total], found.fleets.map((at) => tables[at])]
    // A total elsewhere adds nothing to fleets that are summed anyway.
    if (isSettled && fleets.every((part) => best.includes(part))) return ranking
    if (!isListed || best.includes(total)) return { best: [total], isSettled: true, fleets }
  }
  const isOneFleet = ({ source: { part } }: RoleAssignment): boolean =>
    isNamedAsFleet(part) || others.some(({ source }) => areSiblings(part, source.part))
  return isSettled && (isListed || (!best.some(isOneFleet) && sizeOf(others) <= 2 * sizeOf(best)))
    ? { ...ranking, unlike: [...unlike, ...others] }
    : { best: [...best, ...others], isSettled: false }
}

function rankTogether(open: RoleAssignment[], all: RoleAssignment[]): Ranking {
  if (open.length < 2) return { best: open, isSettled: true }
  const named = bestNamed('catch', open, all)
  // A damaged file that has the best name must be reported, and not passed over for another.
  if (named.length === 1 && !catchOf(named[0]) && standardness(named[0].source.part, 'catch') > 0)
    return { best: named, isSettled: true }
  const series = seriesIn(open)
  const unnumbered = open.filter(({ source }) => samFleetOf(source.part) === undefined)
  const distinct = withoutCopies([...named, ...open].filter((part) => unnumbered.includes(part)))
  const readable = [...distinct, ...series].filter(catchOf)
  const found = readable.length > 2 ? findTotal(readable.flatMap((part) => catchOf(part) ?? [])) : undefined
  if (found) {
    const [total, fleets] = [readable[found.total], found.fleets.map((at) => readable[at])]
    // The standard file may be a newer version of that total.
    const isOutdone =
      named.length === 1 && !fleets.includes(named[0]) && otherFleets([total], named).length === 0
    const best = isOutdone ? named : [total]
    // It may be the total of only some of the fleets.
    const rest = otherFleets([total, ...fleets], readable).filter((part) =>
      isNamedApart(part, [total, ...fleets]),
    )
    return rest.length > 0 && standardness(best[0].source.part, 'catch') === 0
      ? { best: [...best, ...rest], isSettled: false }
      : { best, isSettled: true, fleets, unlike: rest }
  }
  if (series.length > 1) {
    const early = distinct.filter((part) => precedesSeries(part, series))
    const isOfSeries = (part: RoleAssignment): boolean =>
      !unnumbered.includes(part) || early.includes(part) || isTotalInItsYears(part, series)
    if (named.some(isOfSeries)) {
      const rest = distinct.filter((part) => !isOfSeries(part) && isNamedAsFleet(part.source.part))
      const isSettled = isOneSeries(series) && early.length < 2
      return { best: [...series, ...early], isSettled, unlike: otherFleets(series, rest) }
    }
  }
  const best = withoutCopies(named)
  if (best.length > 1) return { best, isSettled: false }
  const kin = open.filter(
    ({ source }) => isNamedAs(source.part, 'catch') || source.part.format === 'lowestoft',
  )
  if (!catchOf(best[0])) return { best, isSettled: true }
  const { part } = best[0].source
  // A name such as "cn" says that it is the whole catch. One such as "cn_trawl" does not.
  const standard = standardness(part, 'catch')
  const others = otherFleets(
    best,
    kin.filter(({ source }) => standard === 0 || source.part.format === part.format),
  )
  if (others.length > 1 && isTotalInItsYears(best[0], others)) return { best, isSettled: true }
  if (sizeOf(others) > 2 * sizeOf(best)) return { best: [...best, ...others], isSettled: false }
  const isDoubtful = standard < 2 || sizeOf(others) > sizeOf(best)
  return {
    best,
    isSettled: true,
    unlike: others.filter((other) => isDoubtful || series.includes(other) || isNamedApart(other, best)),
  }
}

/** The parts that would be used as the catch. Undefined if the user must say. */
export function bestCatches(rivals: RoleAssignment[], all: RoleAssignment[]): RoleAssignment[] | undefined {
  const { best, isSettled } = rankCatches(rivals, all)
  return isSettled ? best : undefined
}
