/** Picks the catch, and the mortality, among the parts that could be them. */
import { listedBriefly, percent } from '@shared/numbers'
import { sum } from '@shared/statistics'
import type { Role } from '@shared/stock/loading'
import type { Answer } from '@shared/stock/messages'
import {
  isOneSeries,
  isTotalInItsYears,
  precedesSeries,
  seriesIn,
  warnOfGapInSeries,
} from '../fleets/sam-series'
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
import type { ReadLog } from '../read-log'
import { RANK, ROLE_NOUNS } from '../source'
import {
  DISTANCE,
  exclude,
  flagFor,
  idOf,
  inRole,
  isWholeStock,
  keepHighest,
  shortIds,
  type RoleAssignment,
} from './assignment'
import { catchOf, describeCatch, describeMortality, totalOf, valuesKey } from './compare'
import { warnOfLaterYears } from './doubtful-parts'

/** The parts that are to be summed or used, or that the user must choose among if it is not `isSettled`. */
interface Ranking {
  best: RoleAssignment[]
  isSettled: boolean
  /** The fleets that the one best is the total of. */
  fleets?: RoleAssignment[]
  /** Those that lost by their names, but hold other fish. */
  unlike?: RoleAssignment[]
}

const rankOf = ({ proposal }: RoleAssignment): number => proposal?.rank ?? 0
const sizeOf = (parts: RoleAssignment[]): number =>
  sum(parts.flatMap((part) => catchOf(part) ?? []).map(totalOf))

/** Those that are nearest, then listed or not marked as old, then of the fullest kind. */
function contenders(rivals: RoleAssignment[]): RoleAssignment[] {
  return keepHighest(rivals, [
    ({ distance = DISTANCE.home }) => -Math.floor(distance),
    ({ source, isListed }) => Number(isListed === true || !isOld(source.part)),
    rankOf,
  ])
}

/** Those of the Lowestoft set, if there is one; then those of the most standard name, without their variants. */
function bestNamed(role: Role, rivals: RoleAssignment[], all: RoleAssignment[]): RoleAssignment[] {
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

function withoutCopies(rivals: RoleAssignment[]): RoleAssignment[] {
  return rivals.length < 2 ? rivals : [...Map.groupBy(rivals, valuesKey).values()].map(([first]) => first)
}

/** The rivals that could be other fleets: readable, and not versions of one that is used or of each other. */
function otherFleets(used: RoleAssignment[], rivals: RoleAssignment[]): RoleAssignment[] {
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
function rankCatches(rivals: RoleAssignment[], all: RoleAssignment[]): Ranking {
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

/** Settles the catch, and returns the parts of its fleets, whether they are summed or their total is used. */
export function chooseCatch(all: RoleAssignment[], log: ReadLog): RoleAssignment[] {
  const rivals = inRole(all, 'catch')
  const wholes = all.filter(isWholeStock)
  const chosen = rivals.filter(({ isChosen }) => isChosen)
  if (wholes.length > 1) askWhich('stock', wholes, log)
  // A catch that the user chose replaces the one in a whole stock's file. One that was only added competes with it.
  const competing = rivals.filter((part) => rankOf(part) >= RANK.plain)
  if (chosen.length === 0 && wholes.length === 1) {
    if (competing.length > 0 && !wholes[0].isChosen) askWhich('catch', [...wholes, ...competing], log)
    else for (const rival of rivals) exclude(rival, `${idOf(wholes[0])} is used as the catch in its place.`)
    return []
  }
  const own = rankCatches(rivals, all)
  const isAsRanked =
    own.isSettled && own.best.length === chosen.length && own.best.every(({ isChosen }) => isChosen)
  const ranking: Ranking = chosen.length === 0 || isAsRanked ? own : { best: chosen, isSettled: true }
  const { best, isSettled, fleets, unlike = [] } = ranking
  if (best.length === 0) return []
  if (ranking !== own) warnOfChoice(chosen, rivals, log)
  const [{ source }] = best
  const losers = rivals.filter((part) => !best.includes(part))
  if (isSettled && chosen.length === 0) warnOfLeftOut(best, unlike, log)
  if (isSettled)
    warnOfLaterYears(
      best,
      losers.filter((part) => rankOf(part) >= RANK.plain),
      log,
    )
  const used = listedBriefly(best.map(idOf))
  for (const rival of losers) {
    if (
      isSettled &&
      chosen.length === 0 &&
      rankOf(rival) % RANK.listed < rankOf(best[0]) % RANK.listed &&
      rankOf(rival) > RANK.guessed
    )
      log.inform(
        'total-catch-used',
        `The total catch, ${used}, is used, and not the landings, ${idOf(rival)}.`,
        source.place,
      )
    const why = isSettled
      ? `The catch is read from ${used} in its place.`
      : 'Other tables are more likely to be the catch.'
    exclude(rival, fleets?.includes(rival) ? `It is part of the total in ${used}.` : why)
  }
  if (!isSettled) {
    askWhich('catch', best, log)
    return []
  }
  if (fleets)
    log.inform(
      'fleet-total-used',
      `${used} is the total of ${listedBriefly(fleets.map(idOf))}, and is used as the catch.`,
      source.place,
    )
  if (chosen.length === 0 && rankOf(best[0]) % RANK.listed === RANK.landings)
    log.warn(
      'landings-used',
      `The landings, ${used}, are used as the catch: there is no total catch. If there is a table of discards, give both the role of the catch to sum them.`,
      source.place,
    )
  warnOfGapInSeries(best, log)
  return fleets ?? (best.length > 1 ? best : [])
}

/** The user's choice stands, but may leave out fleets or count some twice. */
function warnOfChoice(chosen: RoleAssignment[], rivals: RoleAssignment[], log: ReadLog): void {
  if (rivals.length < 2 || !chosen.every(catchOf)) return
  const [{ source }] = chosen
  const tables = chosen.flatMap((part) => catchOf(part) ?? [])
  const total = findTotal(tables)?.total
  if (
    chosen.length > 1 &&
    (total !== undefined || otherFleets(chosen.slice(0, 1), chosen).length < chosen.length - 1)
  ) {
    const what =
      total === undefined
        ? 'Some of the summed tables hold nearly the same values'
        : `${idOf(chosen[total])} is the total of the other summed tables`
    log.warn(
      'catch-counted-twice',
      `${what}, so fish may be counted twice. Give the role of the catch only to separate fleets.`,
      source.place,
    )
  }
  const near = rivals.filter(
    (part) => !chosen.includes(part) && part.source.part.format === source.part.format,
  )
  const kin = near.filter(
    ({ source: { part }, proposal, distance = DISTANCE.apart }) =>
      !isOld(part) && proposal?.rank === source.proposal?.rank && distance <= DISTANCE.fleet,
  )
  const found = findTotal([...tables, ...kin.flatMap((part) => catchOf(part) ?? [])])
  if (found && found.total < tables.length) return
  const whole = found && kin.filter(catchOf)[found.total - tables.length]
  const left = otherFleets(
    chosen,
    kin.filter((part) => part !== whole),
  )
  warnOfLeftOut(chosen, left, log)
}

function warnOfLeftOut(used: RoleAssignment[], left: RoleAssignment[], log: ReadLog): void {
  if (left.length === 0) return
  const share = percent(sizeOf(used) / sizeOf([...used, ...left]))
  const message = `The catch leaves out ${listedBriefly(left.map(idOf))}. If those are other fleets, it holds only ${share} of the fish: give the role of the catch to all of them, and they are summed.`
  log.warn('catch-left-out', message, used[0].source.place, flagFor('catch'))
}

export function chooseMortality(all: RoleAssignment[], log: ReadLog): void {
  const rivals = inRole(all, 'mortality')
  const chosen = rivals.filter(({ isChosen }) => isChosen)
  const tags = inRole(all, 'catch').map(({ source }) => tagOf(source.part))
  const alike = keepHighest(contenders(rivals), [
    ({ source }) => Number(tags.length === 1 && tags[0] !== '' && tagOf(source.part) === tags[0]),
  ])
  const best = chosen.length > 0 ? chosen : withoutCopies(bestNamed('mortality', alike, all))
  const isGuess = best.length > 1 && best.every((part) => rankOf(part) === RANK.guessed)
  for (const rival of rivals.filter((part) => isGuess || !best.includes(part)))
    exclude(
      rival,
      isGuess
        ? 'Nothing says what it holds.'
        : `Natural mortality is read from ${idOf(best[0])} in its place.`,
    )
  if (isGuess) {
    const message = `Natural mortality is not read, though ${listedBriefly(best.map(idOf))} look like it. Give that role to one of them.`
    log.warn('table-set-aside', message, best[0].source.place, flagFor('mortality'))
  }
  if (best.length > 1 && !isGuess) askWhich('mortality', best, log)
}

function askWhich(role: Role, rivals: RoleAssignment[], log: ReadLog): void {
  const [ids, names] = [rivals.map(idOf), shortIds(rivals)]
  const [{ source, proposal, isChosen }] = rivals
  const isGuess = proposal?.rank === RANK.guessed
  const canSum = role === 'catch' && !isGuess && !rivals.some(isWholeStock) && rivals.every(catchOf)
  const areFleets = canSum && otherFleets(rivals.slice(0, 1), rivals).length === rivals.length - 1
  const use = rivals.slice(0, 30).map((rival, at): Answer => {
    const share = areFleets ? `, ${percent(sizeOf([rival]) / sizeOf(rivals))} of their sum` : ''
    const detail = role === 'mortality' ? describeMortality(rival) : describeCatch(rival) + share
    const choice = isChosen
      ? { parts: ids.filter((id) => id !== idOf(rival)), value: 'ignore' }
      : { part: idOf(rival), value: rival.proposal?.role ?? role }
    return { label: `Use ${areFleets ? 'only ' : ''}${names[at]}`, detail, ...choice }
  })
  const summed: Answer = {
    label: 'Sum them, as fleets or areas',
    detail: areFleets ? undefined : 'They hold nearly the same values, so this may count fish twice',
    parts: ids,
    value: 'catch',
  }
  const answers = areFleets ? [summed, ...use] : canSum ? [...use, summed] : use
  const cause = `${ids.length} tables ${isChosen ? 'are given as' : 'could be'} ${ROLE_NOUNS[role]}: ${listedBriefly(names)}.`
  log.ask(
    {
      code: 'ambiguous-role',
      place: source.place,
      cause,
      remedy: canSum ? 'Sum them, or choose one.' : 'Choose one.',
    },
    { part: ids[0], key: 'role', answers, flag: flagFor(role) },
  )
}
