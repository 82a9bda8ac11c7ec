/** Finds the state-space model's own inputs among the parts that the catch, surveys and mortality leave over. */
import { BIOLOGY_ROLES } from '@shared/stock/biology'
import { configurationWords } from '@shared/settings/state-space/compare-configurations'
import { folderOf } from '../file-names'
import { isOld, isVariantOf, tagOf } from '../folders/name-families'
import { quotedList, type ReadLog } from '../read-log'
import { RANK, ROLE_NOUNS } from '../source'
import {
  DISTANCE,
  exclude,
  flagFor,
  idOf,
  inRole,
  keepHighest,
  peek,
  type RoleAssignment,
} from './assignment'

export function assignBiologyRoles(assignments: RoleAssignment[]): void {
  for (const assignment of inRole(assignments, 'ignore')) {
    const { source, isChosen, isExcluded, isListed, listedAs, distance = DISTANCE.home } = assignment
    const found = source.biology === undefined ? listedAs : source.biology
    if (!found || isChosen || isExcluded || (source.proposal && source.proposal.role !== 'ignore')) continue
    const { role, reason, isGuess } = found
    if (isGuess && distance === DISTANCE.apart && !assignment.isKept) continue
    const standing = (isListed ? RANK.listed : 0) + (distance < DISTANCE.beside ? RANK.plain : RANK.apart)
    assignment.proposal = { role, reason, rank: isGuess ? RANK.guessed : standing }
  }
}

export function chooseBiology(assignments: RoleAssignment[], log: ReadLog): void {
  dropVariants(assignments)
  chooseConfigurations(assignments, log)
  for (const { source, proposal, isChosen } of assignments) {
    const { role, doubt } = source.biology ?? {}
    if (role && doubt && !isChosen && proposal?.role === role)
      log.warn('role-doubted', `${source.part.id} is taken as ${ROLE_NOUNS[role]}. ${doubt}`, source.place)
  }
}

/** Of tables of equal rank, "sw" wins over "sw_raw", unless the catch that is used is "cn_raw". */
function dropVariants(assignments: RoleAssignment[]): void {
  const tags = inRole(assignments, 'catch').map(({ source }) => tagOf(source.part))
  for (const role of BIOLOGY_ROLES) {
    const rivals = keepHighest(inRole(assignments, role), [
      ({ isChosen }) => Number(isChosen),
      ({ proposal }) => proposal?.rank ?? 0,
    ]).filter(({ isChosen }) => !isChosen)
    if (rivals.some(({ fleet }) => fleet)) continue
    const best = keepHighest(rivals, [
      ({ source }) => Number(!isOld(source.part)),
      ({ source }) =>
        Number(tags.includes(tagOf(source.part)) && tagOf(source.part) !== '' && tags.length === 1),
      ({ source }) => Number(!rivals.some((other) => isVariantOf(source.part, other.source.part))),
    ])
    for (const rival of rivals.filter((one) => !best.includes(one)))
      exclude(rival, `${idOf(best[0])} is used in its place.`)
  }
}

/**
 * The user's choice comes first, then those beside the data. Several in subfolders are kept for a state-space fit to
 * choose among. One there is usually of some other run, and is not used unasked.
 */
function chooseConfigurations(assignments: RoleAssignment[], log: ReadLog): void {
  // Of identical ones, that with the shortest path is kept.
  const all = inRole(assignments, 'configuration').sort((a, b) => idOf(a).length - idOf(b).length)
  const wordsOf = (part: RoleAssignment): string =>
    configurationWords(peek(part).contents.configuration?.text ?? '').join()
  const used = assignments.filter(
    ({ proposal, distance }) => distance === DISTANCE.home && proposal?.role !== 'ignore',
  )
  const isAbove = ({ source }: RoleAssignment): boolean =>
    used.some((part) => part.source.part.file.startsWith(folderOf(source.part.file)))
  // A file that is only named as one may be for SAM's older versions, and must not stop a fit from another folder.
  const isReadable = (part: RoleAssignment): boolean => wordsOf(part).includes('$')
  const isNear = (part: RoleAssignment): boolean =>
    isAbove(part) || (part.distance !== DISTANCE.apart && isReadable(part))
  const best = keepHighest(all, [
    ({ isChosen }) => Number(isChosen),
    (part) => Number(isAbove(part)),
    (part) => Number(isNear(part)),
    (part) => Number(part.isKept === true || !isOld(part.source.part)),
  ])
  const isBelow = !best.some((part) => part.isChosen || isNear(part))
  const distinct = isBelow
    ? [...Map.groupBy(best.filter(isReadable), wordsOf).values()].map(([first]) => first)
    : best
  const kept = isBelow && distinct.length < 2 ? [] : distinct
  const reason = isBelow
    ? 'It is a SAM configuration, but in a subfolder.'
    : best[0].isChosen
      ? 'You chose another configuration.'
      : `It is a SAM configuration, but ${idOf(best[0])} is nearer the data, or newer.`
  for (const part of all.filter((one) => !kept.includes(one))) {
    const twin = kept.find((one) => wordsOf(one) === wordsOf(part))
    exclude(part, twin ? `It has the same settings as ${idOf(twin)}.` : reason)
    if (twin) part.isRival = false
  }
  if (kept.length > 0 || distinct.length === 0) return
  log.notices.push({
    code: 'configuration-set-aside',
    severity: 'info',
    message: `SAM configurations in subfolders are set aside: ${quotedList(best.map(idOf))}. For the state-space model to use one, give it that role.`,
    flag: flagFor('configuration'),
  })
}
