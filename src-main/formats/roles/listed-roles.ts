import type { BiologyRole } from '@shared/stock/biology'
import type { Role } from '@shared/stock/loading'
import { baseName, folderOf } from '../file-names'
import { isOld, isVariantOf } from '../folders/name-families'
import { quoted, type ReadLog } from '../read-log'
import { RANK, ROLE_NOUNS, setAside } from '../source'
import {
  DISTANCE,
  exclude,
  flagFor,
  idOf,
  inRole,
  isIndex,
  isWholeStock,
  keepHighest,
  type RoleAssignment,
} from './assignment'
import { signInFileName } from './biology-hints'
import { proposeFromFileName } from './hints'

/** The customary role at each position in a Lowestoft index, for files whose name and content do not show theirs. */
const SLOT_ROLES = new Map<number, Role>([
  [1, 'catch'],
  [4, 'mortality'],
  [10, 'survey'],
])

const MAX_LISTED = 100

const BIOLOGY_SLOTS = new Map<number, BiologyRole>([
  [2, 'catch-weights'],
  [3, 'stock-weights'],
  [5, 'maturity'],
  [6, 'f-before-spawning'],
  [7, 'm-before-spawning'],
])

/**
 * Finds the file that an index's entry refers to. Indexes come from DOS, so an entry's case and folders may be
 * wrong.
 */
export function findListed(
  listed: string,
  index: string,
  names: string[],
  anywhere = true,
): string | undefined {
  const folder = folderOf(index)
  const same = (a: string, b: string): boolean => a.normalize().toLowerCase() === b.normalize().toLowerCase()
  return (
    names.find((name) => name === folder + listed) ??
    names.find((name) => same(name, folder + listed)) ??
    names.find((name) => same(name, folder + baseName(listed))) ??
    (anywhere ? names.find((name) => same(baseName(name), baseName(listed))) : undefined)
  )
}

function listsOnlyLandings(files: string[], catches: RoleAssignment[]): boolean {
  const own = catches.filter(({ source }) => files.includes(source.part.file))
  const rankOf = ({ proposal }: RoleAssignment): number => proposal?.rank ?? 0
  return own.length > 0 && Math.max(...own.map(rankOf)) < Math.max(...catches.map(rankOf))
}

/** Sets aside an index that lists none of the files or another catch than the user's, or is a variant of another. */
function chooseIndexes(assignments: RoleAssignment[], names: string[]): void {
  const indexes = assignments.filter(isIndex)
  const filesOf = ({ source }: RoleAssignment): string[] =>
    source.listed
      ?.slice(0, MAX_LISTED)
      .flatMap((entry) => (entry && findListed(entry.name, source.part.file, names)) ?? []) ?? []
  const catches = [...inRole(assignments, 'catch'), ...assignments.filter(isWholeStock)]
  const present = indexes.filter(
    (index) => index.isChosen || catches.length === 0 || filesOf(index).length > 0,
  )
  const isOutdated = (index: RoleAssignment): boolean =>
    !index.isChosen &&
    isOld(index.source.part) &&
    catches.some(({ source }) => !isOld(source.part)) &&
    catches.some(({ source }) => isOld(source.part) && filesOf(index).includes(source.part.file))
  const current = present.filter((index) => !isOutdated(index))
  const chosen = catches.filter(({ isChosen }) => isChosen).map(({ source }) => source.part.file)
  const best = keepHighest(current, [
    ({ isChosen }) => Number(isChosen),
    (index) => Number(filesOf(index).some((file) => chosen.includes(file))),
    ({ distance = 0 }) => -Math.floor(distance),
    ({ source }) => Number(!isOld(source.part)),
    ({ source }) => Number(!current.some((other) => isVariantOf(source.part, other.source.part))),
    // One index may be for the total catch, and another for the landings.
    (index) => Number(!listsOnlyLandings(filesOf(index), catches)),
  ])
  for (const index of indexes.filter((one) => !best.includes(one)))
    exclude(
      index,
      current.includes(index)
        ? `The index ${idOf(best[0])} is used in its place.`
        : present.includes(index)
          ? 'It is an index of old copies.'
          : 'It is an index, but none of its files is here.',
    )
}

/** Gives roles to the files that a Lowestoft index lists, and ranks them above the files that it does not. */
export function assignListedRoles(
  assignments: RoleAssignment[],
  isMortalityGiven: boolean,
  log: ReadLog,
): void {
  const byFile = new Map(assignments.map((assignment) => [assignment.source.part.file, assignment]))
  const names = [...byFile.keys()]
  const listed = new Set<RoleAssignment>()
  const absent: { file: string; name: string; line: number; role?: Role; isBiology: boolean }[] = []
  chooseIndexes(assignments, names)
  for (const { source } of inRole(assignments, 'stock')) {
    const { file } = source.part
    source.listed?.slice(0, MAX_LISTED).forEach((entry, slot) => {
      if (!entry) return
      const assignment = byFile.get(findListed(entry.name, file, names) ?? '')
      const role = proposeFromFileName(entry.name)?.role ?? SLOT_ROLES.get(slot)
      if (!assignment) {
        const hint = signInFileName(entry.name).hint ?? (role ? undefined : BIOLOGY_SLOTS.get(slot))
        return void absent.push({ file, ...entry, role, isBiology: (hint ?? 'other') !== 'other' })
      }
      listed.add(assignment)
      const reason = `Its place in the index ${baseName(file)} says so.`
      const customary = BIOLOGY_SLOTS.get(slot)
      assignment.isListed = true
      if (customary && !assignment.source.proposal?.isStated)
        assignment.listedAs = { role: customary, reason }
      if (assignment.listedAs && !role) assignment.proposal ??= setAside(reason)
      if (role && !assignment.isChosen && (assignment.proposal === null || assignment.source.faults)) {
        assignment.proposal = { role, reason, rank: RANK.plain }
      }
    })
  }

  const isStray = ({ source, distance, isKept }: RoleAssignment): boolean =>
    !isKept && !source.faults && distance === DISTANCE.home && folderOf(source.part.file) !== ''
  const listsSurveys = inRole([...listed], 'survey').length > 0
  for (const assignment of assignments) {
    const { proposal, source, isChosen } = assignment
    if (!proposal || isChosen) continue
    if (listed.has(assignment)) assignment.proposal = { ...proposal, rank: proposal.rank + RANK.listed }
    else if (listsSurveys && source.part.format === 'lowestoft-tuning') {
      if (proposal.role === 'survey') exclude(assignment, 'The index lists another tuning file.')
    } else if (listsSurveys && proposal.role === 'survey' && isStray(assignment)) {
      exclude(assignment, 'The index lists a tuning file, and not this.')
      const message = `${idOf(assignment)} is set aside, since the index lists a tuning file and not this. If it is another survey, give it that role.`
      log.warn('table-set-aside', message, source.place, flagFor('survey'))
    }
  }
  for (const { file, name, line, role, isBiology } of absent) {
    const cause = `The index lists ${quoted(name)}, which is not among the files.`
    const isUsed =
      role && !(role === 'mortality' && isMortalityGiven) && [...SLOT_ROLES.values()].includes(role)
    const others = role ? inRole(assignments, role) : []
    // Landings are listed beside the total catch, and not needed then.
    if (role === 'catch' && others.some(({ isListed }) => isListed)) continue
    if (isUsed && others.every(({ source, isChosen }) => !isChosen && isOld(source.part))) {
      const remedy = `It seems to hold ${ROLE_NOUNS[role]}. Add it, or put **** in its place.`
      log.refuse({ code: 'listed-file-missing', place: { file, line, column: 1 }, cause, remedy })
    } else if (isUsed || isBiology) {
      log.warn('listed-file-missing', cause, { file, line })
    }
  }
}
