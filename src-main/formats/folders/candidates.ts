/** The stocks that one folder could give, and which of two is the better. */
import { baseName, stemOf } from '../file-names'
import {
  holdsSurveys,
  inRole,
  isIndex,
  isTuning,
  isWholeStock,
  type RoleAssignment,
} from '../roles/assignment'
import { isLikelyData } from '../roles/unreadable'
import { RANK } from '../source'
import { areSiblings, carriesTag, isOld, isVariantOf, standardness, stockTagOf } from './name-families'
import {
  areOfOneStock,
  depthOf,
  holdsRFiles,
  isAbove,
  isOffsideFrom,
  isPackedFrom,
  type Folder,
} from './places'

export interface Candidate {
  folder: Folder
  /** What its files' names have in common, if the folder holds other stocks too. */
  tag: string
  /** Its catches, or the one file that holds the whole stock. Empty if only an index says which is the catch. */
  leads: RoleAssignment[]
  /** The parts of its folder that it may use. */
  members: RoleAssignment[]
  /** Whether it has a survey too. */
  isComplete: boolean
}

export const surveysIn = (parts: RoleAssignment[]): RoleAssignment[] =>
  inRole(parts, 'survey').filter(isLikelyData)

export const isWhole = ({ leads }: Candidate): boolean => leads.some(isWholeStock)

/** `hasIndex` if an index there lists files that are present. */
export function candidatesIn(folder: Folder, parts: RoleAssignment[], hasIndex: boolean): Candidate[] {
  const wholes = parts.filter(isWholeStock)
  const tables = parts.filter((part) => !isWholeStock(part))
  const catches = inRole(tables, 'catch').filter(isLikelyData)
  const sets = catches.length > 0 || hasIndex ? setsOf(folder, catches, tables) : []
  // Tables beside a whole stock's file add to it, unless they make a stock of their own.
  const extras = sets.some(({ isComplete }) => isComplete)
    ? []
    : tables.filter((part) => !isIndex(part) && (part.isChosen || part.proposal?.role !== 'catch'))
  const files = new Set(wholes.map(({ source }) => source.part.file))
  const ofWholes = wholes.map((whole): Candidate => {
    const { id, file } = whole.source.part
    const own = tables.filter(({ source }) => source.part.file === file)
    const hasSurveys = holdsSurveys(whole) || surveysIn(own).length > 0
    // An R file beside a complete one is more likely of another run than an addition to it.
    const isStray = (part: RoleAssignment): boolean =>
      hasSurveys && holdsRFiles(folder) && part.source.biology?.role !== 'configuration'
    const others = extras.filter((part) => !files.has(part.source.part.file) && !isStray(part))
    const isAlone = wholes.filter(({ source }) => source.part.file === file).length === 1
    return {
      folder,
      tag: isAlone ? stemOf(file) : id.slice(file.length + 1),
      leads: [whole],
      members: [whole, ...own, ...others],
      isComplete: hasSurveys || surveysIn(others).length > 0,
    }
  })
  return [...sets, ...ofWholes]
}

/** Splits a folder's tables into stocks where each catch has a survey that is named like it. */
function setsOf(folder: Folder, catches: RoleAssignment[], tables: RoleAssignment[]): Candidate[] {
  const totals = catches.filter(({ proposal }) => proposal?.rank !== RANK.landings)
  const names = [...new Set(totals.map(({ source }) => stockTagOf(source.part)))]
  const tagsOf = (parts: RoleAssignment[]): string[] =>
    names.filter((tag) => parts.some(({ source }) => carriesTag(source.part, tag)))
  const surveyed = tagsOf(surveysIn(tables))
  // A fleet has no natural mortality of its own, so a catch that has one is another stock's.
  const stocks = surveyed.length > 0 ? tagsOf(inRole(tables, 'mortality')) : []
  const tags = [...new Set([...surveyed, ...stocks])].sort((a, b) => b.length - a.length)
  const groups = Map.groupBy(tables, ({ source }) => tags.find((tag) => carriesTag(source.part, tag)) ?? '')
  const setOf = (tag: string, own: RoleAssignment[], shared: RoleAssignment[] = []): Candidate => ({
    folder,
    tag,
    leads: own.filter((part) => catches.includes(part)),
    members: [...own, ...shared],
    isComplete: surveysIn(own).length > 0,
  })
  const plain = setOf('', groups.get('') ?? [])
  const hasPlain = plain.isComplete && plain.leads.some((lead) => totals.includes(lead))
  // A plain "cn" with no survey of its own is the catch that those of the areas go with.
  const isOfAll = plain.leads.some(({ source }) => standardness(source.part, 'catch') === 2)
  if (isOfAll && !hasPlain && stocks.length === 0) return [setOf('', tables)]
  const shared = hasPlain ? [] : plain.members.filter((part) => !plain.leads.includes(part))
  const tagged = tags.toSorted().map((tag) => setOf(tag, groups.get(tag) ?? [], shared))
  const sets = [...(hasPlain ? [plain] : []), ...tagged].filter(({ leads }) => leads.length > 0)
  return sets.length > 1 ? sets : [setOf('', tables)]
}

/** A full set of Lowestoft files comes first, then one of other tables, then anything less. */
function fullness(candidate: Candidate): number {
  const { leads, members } = candidate
  const isLandings = leads.length > 0 && leads.every(({ proposal }) => proposal?.rank === RANK.landings)
  if (isWhole(candidate) || isLandings) return 0
  const hasTuning = members.some(isTuning)
  if (inRole(members, 'mortality').length === 0) return members.some(isIndex) && hasTuning ? 1 : 0
  return hasTuning ? 2 : 1
}

function isBetterNamed(a: Candidate, b: Candidate): boolean {
  if (isWhole(a) !== isWhole(b) || a.leads.length === 0 || b.leads.length === 0) return false
  const [one, other] = [a, b].map(({ leads }) => ({ file: baseName(leads[0].source.part.file) }))
  const isPlain = !isWhole(a) && a.tag === '' && b.tag !== ''
  return isPlain || (isOld(other) && !isOld(one)) || (isVariantOf(other, one) && !isOld(one))
}

/** Whether their catches are named alike, as "cn_north" and "cn_south" are, so that neither is the other's variant. */
function arePeers(a: Candidate, b: Candidate): boolean {
  const [one, other] = [a, b].map(({ leads }) => leads.at(0)?.source.part)
  return (
    !!one && !!other && !isWhole(a) && !isWhole(b) && isOld(one) === isOld(other) && areSiblings(one, other)
  )
}

/** Whether `b` need not be offered, given `a`. */
export function beats(a: Candidate, b: Candidate): boolean {
  const isHigher = isAbove(a.folder, b.folder)
  if (a.isComplete !== b.isComplete) {
    // A catch at the top level may be newer than a whole stock below it, so the user is asked.
    const isOnlyPacked = isPackedFrom(a.folder, b.folder) && !isOffsideFrom(a.folder, b.folder)
    return a.isComplete && (isOnlyPacked || !isAbove(b.folder, a.folder))
  }
  if (isHigher || a.folder.doubt !== b.folder.doubt || !areOfOneStock(a.folder, b.folder)) return isHigher
  if (a.folder === b.folder && arePeers(a, b)) return false
  const isOver = (one: Candidate, other: Candidate): boolean =>
    one.folder === other.folder
      ? isBetterNamed(one, other)
      : !isWhole(one) && other.folder.path.startsWith(one.folder.path)
  if (isOver(a, b) || isOver(b, a)) return !isOver(b, a)
  if (a.folder === b.folder) {
    // Sets under different names are different stocks, however full.
    const areStocks = !isWhole(a) && !isWhole(b) && a.members.some(isTuning) === b.members.some(isTuning)
    return !areStocks && fullness(a) > fullness(b)
  }
  const [isFull, isOtherFull] = [fullness(a) > 0, fullness(b) > 0]
  return isFull === isOtherFull ? depthOf(a.folder) < depthOf(b.folder) : isFull
}
