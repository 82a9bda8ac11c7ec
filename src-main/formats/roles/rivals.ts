/** Picks the catch, and the mortality, among the parts that could be them. */
import { listedBriefly, percent } from '@shared/numbers'
import type { Role } from '@shared/stock/loading'
import type { Answer } from '@shared/stock/messages'
import { warnOfGapInSeries } from '../fleets/sam-series'
import { findTotal } from '../fleets/totals'
import { isOld, tagOf } from '../folders/name-families'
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
import { catchOf, describeCatch, describeMortality } from './compare'
import { warnOfLaterYears } from './doubtful-parts'
import {
  bestNamed,
  contenders,
  otherFleets,
  rankCatches,
  rankOf,
  sizeOf,
  withoutCopies,
  type Ranking,
} from './ranking'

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
