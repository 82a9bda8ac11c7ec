/** Tells a damaged file that the stock needs from a stray one that only looks like data. */
import { hasDataExtension } from '@shared/stock/file-limits'
import type { Role } from '@shared/stock/loading'
import type { Problem } from '@shared/stock/messages'
import { isDocument, isLitter } from '../file-names'
import {
  areInSeries,
  extensionOf,
  haveOneName,
  isNamedAs,
  isVariantOf,
  standardness,
} from '../folders/name-families'
import type { ReadLog } from '../read-log'
import { RANK } from '../source'
import {
  DISTANCE,
  exclude,
  holdsSurveys,
  idOf,
  inRole,
  isTuning,
  isWholeStock,
  peek,
  type RoleAssignment,
} from './assignment'
import { proposeFromFileName } from './hints'

const ROLES: Role[] = ['catch', 'survey', 'mortality', 'covariates', 'timing']
/** Faults that a true table of data has when a value is mistyped. */
const SLIPS = ['not-a-number', 'ambiguous-decimal', 'more-problems']

const isSpreadsheet = (file: string): boolean => /\.(xls[xm]?|ods)$/i.test(file)
const hasNoTable = (problems: Problem[]): boolean => problems.some(({ code }) => code === 'no-table')

/**
 * A text file that holds no table is usually a note. But "canum.txt" beside "canum_old.txt" is the damaged catch, and
 * the old one must not take its place unsaid.
 */
export function markDamaged(parts: RoleAssignment[], names: string[]): void {
  for (const part of inRole(parts, 'ignore')) {
    const { file } = part.source.part
    if (
      part.isChosen ||
      !part.source.faults ||
      extensionOf(file) !== '.txt' ||
      isLitter(file) ||
      isDocument(file)
    )
      continue
    const role = (['catch', 'mortality', 'survey'] as const).find((one) => standardness({ file }, one) === 2)
    const isCopy = (name: string): boolean =>
      name !== file &&
      extensionOf(name) === '.txt' &&
      (haveOneName({ file: name }, { file }) || isVariantOf({ file: name }, { file }))
    if (role && names.some(isCopy))
      part.proposal = proposeFromFileName(file) ?? {
        role,
        reason: 'It has a standard name.',
        rank: RANK.plain,
      }
  }
}

/** Whether it holds a table, or is named so that it should. */
export function isLikelyData({ source, proposal, isChosen }: RoleAssignment): boolean {
  if (isChosen || !source.faults) return true
  if (isSpreadsheet(source.part.file)) return false
  return (
    !hasNoTable(source.faults) ||
    standardness(source.part, proposal?.role ?? 'ignore') > 0 ||
    extensionOf(source.part.file) === '.dat'
  )
}

function isNeeded(part: RoleAssignment, role: Role, all: RoleAssignment[]): boolean {
  const { source, isChosen, isListed, isKept, distance } = part
  const { file, format } = source.part
  if (
    isChosen ||
    isListed === true ||
    isKept === true ||
    !['delimited', 'workbook', 'unknown'].includes(format)
  )
    return true
  const others = [
    ...inRole(all, role),
    ...all.filter(role === 'survey' ? holdsSurveys : isWholeStock),
  ].filter((other) => other !== part && !other.source.faults)
  if (others.length === 0 && (role === 'catch' || role === 'survey')) return true
  if (distance === DISTANCE.added && hasDataExtension(file)) return true
  const isStandard = standardness(source.part, role) > 0
  if (source.faults && isSpreadsheet(file)) return isStandard && others.length === 0
  const isOfKind = (other: RoleAssignment): boolean =>
    extensionOf(other.source.part.file) === extensionOf(file)
  // Faulty files do not vouch for each other.
  const isBesideSet =
    others.some((other) => !isOfKind(other)) &&
    !others.some((other) => isOfKind(other) && peek(other).problems.length === 0)
  if (isStandard && (!isBesideSet || extensionOf(file) === '.dat')) return true
  if (others.some((other) => isOfKind(other) && isVariantOf(other.source.part, source.part))) return true
  const isNamed = isNamedAs(source.part, role) && !isBesideSet
  if (isNamed && !source.faults) return true
  const { problems } = peek(part)
  if (problems.every(({ code }) => SLIPS.includes(code))) return true
  return (
    isNamed && (!hasNoTable(problems) || others.some((other) => areInSeries(other.source.part, source.part)))
  )
}

/** Names the R objects that cannot be read, where the stock has nothing in their place. */
export function reportUnreadObjects(all: RoleAssignment[], isMortalityGiven: boolean, log: ReadLog): void {
  const used = all.filter(({ proposal }) => proposal && proposal.role !== 'ignore')
  for (const part of all.filter(({ isChosen, isExcluded }) => !isChosen && !isExcluded)) {
    const { namedAs: role, faults: [fault] = [] } = part.source
    if (!role || (role === 'mortality' && isMortalityGiven)) continue
    // Surveys that come one to a table are each needed.
    const isReplaced =
      role === 'survey'
        ? used.some((one) => holdsSurveys(one) || isTuning(one))
        : inRole(used, role).length > 0 || used.some(isWholeStock)
    if (isReplaced) continue
    if (role === 'catch') log.refuse(fault)
    else
      log.warn(
        'table-unreadable',
        `${idOf(part)} is not read. ${fault.cause} ${fault.remedy ?? ''}`,
        fault.place,
      )
  }
}

/** Sets aside each part that has faults and that the stock can do without. */
export function setAsideUnneeded(all: RoleAssignment[], log: ReadLog): void {
  for (const role of ROLES) {
    for (const part of inRole(all, role)) {
      if (isNeeded(part, role, all)) continue
      const [{ cause, place }] = peek(part).problems
      exclude(part, `It cannot be read. ${cause}`)
      const { file } = part.source.part
      const isReplaced = role !== 'survey' && inRole(all, role).length > 0
      if (!isReplaced && (hasDataExtension(file) || isNamedAs(part.source.part, role)))
        log.warn(
          'file-set-aside',
          `${idOf(part)} is set aside. ${cause} If the stock needs it, put that right and give it its role.`,
          place,
        )
      else part.isRival = false
    }
  }
}
