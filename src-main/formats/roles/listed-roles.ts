import type { BiologyRole } from '@shared/stock/biology'
import type { Role } from '@shared/stock/loading'
import { baseName, folderOf } from '../file-names'
import { quoted, type ReadLog } from '../read-log'
import { RANK, ROLE_NOUNS, setAside } from '../source'
import { inRole, type RoleAssignment } from './assignment'
import { proposeFromFileName } from './hints'

/** The customary role at each position in a Lowestoft index, for files whose name and content do not show theirs. */
const SLOT_ROLES = new Map<number, Role>([
  [1, 'catch'],
  [4, 'mortality'],
  [10, 'survey'],
])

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
export function findListed(listed: string, index: string, names: string[]): string | undefined {
  const folder = folderOf(index)
  const same = (a: string, b: string): boolean => a.normalize().toLowerCase() === b.normalize().toLowerCase()
  return (
    names.find((name) => name === folder + listed) ??
    names.find((name) => same(name, folder + listed)) ??
    names.find((name) => same(name, folder + baseName(listed))) ??
    names.find((name) => same(baseName(name), baseName(listed)))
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
  const absent: { file: string; name: string; line: number; role?: Role }[] = []
  for (const { source } of inRole(assignments, 'stock')) {
    const { file } = source.part
    source.listed?.slice(0, 100).forEach((entry, slot) => {
      if (!entry) return
      const assignment = byFile.get(findListed(entry.name, file, names) ?? '')
      const role = proposeFromFileName(entry.name)?.role ?? SLOT_ROLES.get(slot)
      if (!assignment) return void absent.push({ file, ...entry, role })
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

  const listsSurveys = inRole([...listed], 'survey').length > 0
  for (const assignment of assignments) {
    const { proposal, source, isChosen } = assignment
    if (!proposal || isChosen) continue
    if (listed.has(assignment)) assignment.proposal = { ...proposal, rank: proposal.rank + RANK.listed }
    else if (listsSurveys && source.part.format === 'lowestoft-tuning') {
      assignment.proposal = setAside('The index lists another tuning file.')
    }
  }
  for (const { file, name, line, role } of absent) {
    const cause = `The index lists ${quoted(name)}, which is not among the files.`
    if (
      role &&
      !(role === 'mortality' && isMortalityGiven) &&
      [...SLOT_ROLES.values()].includes(role) &&
      inRole(assignments, role).length === 0
    ) {
      const remedy = `It seems to hold ${ROLE_NOUNS[role]}. Add it, or put **** in its place.`
      log.refuse({ code: 'listed-file-missing', place: { file, line, column: 1 }, cause, remedy })
    } else {
      log.warn('listed-file-missing', cause, { file, line })
    }
  }
}
