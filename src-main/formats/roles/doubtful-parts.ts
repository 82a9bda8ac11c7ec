/** Warns where the tables that a folder gives may not be the ones that were meant. */
import { listedBriefly } from '@shared/numbers'
import { folderOf } from '../file-names'
import { carriesTag, isOld, isVariantOf, standardness, stockTagOf } from '../folders/name-families'
import { quoted, type ReadLog } from '../read-log'
import { RANK, ROLE_NOUNS } from '../source'
import {
  DISTANCE,
  holdsSurveys,
  idOf,
  inRole,
  isTuning,
  isWholeStock,
  keepHighest,
  peek,
  type RoleAssignment,
} from './assignment'
import { yearsOf } from './compare'

const fileOf = ({ source }: RoleAssignment): string => source.part.file

/** Whether it was only found in a folder. A guess has its own warning. */
export const isFound = (part: RoleAssignment): boolean =>
  !part.isChosen &&
  !part.isListed &&
  part.distance !== DISTANCE.added &&
  part.proposal?.rank !== RANK.guessed &&
  folderOf(fileOf(part)) !== ''

/** The one file that would be expected to hold all of a role. */
function holderOf(role: 'catch' | 'survey' | 'mortality', all: RoleAssignment[]): RoleAssignment | undefined {
  if (role === 'catch') return undefined
  if (role === 'mortality')
    return all.filter(isWholeStock).find((whole) => peek(whole).contents.mortality !== undefined)
  const tunings = inRole(all, 'survey').filter(isTuning)
  return (
    all.find(holdsSurveys) ?? keepHighest(tunings, [({ source }) => standardness(source.part, role)]).at(0)
  )
}

const frameOf = (part: RoleAssignment): string =>
  (peek(part).contents.surveys ?? [])
    .flatMap(({ cells }) => cells.map(({ year, age }) => `${year} ${age}`))
    .join()

/** The survey of which it may be another version: one with a plainer name, and the very same years and ages. */
function plainerSurvey(part: RoleAssignment, all: RoleAssignment[]): RoleAssignment | undefined {
  return inRole(all, 'survey').find(
    (other) => isVariantOf(part.source.part, other.source.part) && frameOf(part) === frameOf(other),
  )
}

export function warnOfDoubtfulParts(all: RoleAssignment[], log: ReadLog): void {
  const lead = inRole(all, 'catch').at(0) ?? all.find(isWholeStock)
  if (!lead || log.problemCount > 0) return
  const tag = stockTagOf(lead.source.part)
  const isTagged = inRole(all, 'survey').some(
    ({ source }) => fileOf(lead) !== source.part.file && carriesTag(source.part, tag),
  )
  for (const role of ['catch', 'survey', 'mortality'] as const) {
    const found = inRole(all, role).filter(isFound)
    const holder = found.length > 0 ? holderOf(role, all) : undefined
    const doubtOf = (part: RoleAssignment): string => {
      if (isOld(part.source.part)) return 'Its name marks it as an old copy.'
      if (part.distance === DISTANCE.apart && !fileOf(lead).startsWith(folderOf(fileOf(part))))
        return 'It is in another folder than the catch.'
      if (holder && fileOf(holder) !== fileOf(part))
        return `It ${role === 'survey' ? 'joins the surveys' : 'replaces that'} of ${idOf(holder)}.`
      if (role === 'catch') return ''
      const { part: named } = part.source
      if (isTagged && !carriesTag(named, tag) && standardness({ file: named.file }, role) === 0)
        return `Its name lacks ${quoted(tag)}, which the catch and a survey have, so it may be another stock's.`
      const plainer = role === 'survey' ? plainerSurvey(part, all) : undefined
      return plainer ? `It is named like ${idOf(plainer)}, and has the same years and ages.` : ''
    }
    for (const [doubt, parts] of Map.groupBy(found, doubtOf)) {
      if (doubt === '') continue
      const subject = `${parts.length > 1 ? 'Each of ' : ''}${listedBriefly(parts.map(idOf))}`
      const message = `${subject} is used as ${ROLE_NOUNS[role]}. ${doubt} If it does not belong, set it aside.`
      log.warn('table-doubted', message, parts[0].source.place, '--role FILE=ignore')
    }
  }
}

/** A plain name wins over its variants, but the variant may be this year's file. */
export function warnOfLaterYears(used: RoleAssignment[], unused: RoleAssignment[], log: ReadLog): void {
  const lastYearOf = (part: RoleAssignment): number => {
    const { catch: catches, surveys = [] } = peek(part).contents
    return Math.max(...[catches, ...surveys].flatMap(yearsOf))
  }
  const open = unused.filter(
    ({ source, distance = DISTANCE.home }) => !isOld(source.part) && distance < DISTANCE.apart,
  )
  if (open.length === 0 || used.some(({ isChosen }) => isChosen)) return
  const last = Math.max(...used.map(lastYearOf))
  const later = open.filter((part) => lastYearOf(part) > last)
  if (later.length === 0 || !Number.isFinite(last)) return
  const message = `${listedBriefly(used.map(idOf))} ends in ${last}, but there are later years in ${listedBriefly(later.map(idOf))}. If those data are the current ones, give them its role.`
  log.warn('later-years-set-aside', message, used[0].source.place, '--role FILE=ROLE')
}
