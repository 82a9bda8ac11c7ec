import type { Role } from '@shared/stock/loading'
import { baseName, folderOf } from '../file-names'
import { quoted, type ReadLog } from '../read-log'
import { RANK, ROLE_NOUNS, setAside } from '../source'
import { inRole, type Casting } from './casting'
import { proposeFromFileName } from './hints'

/** The customary order of an index, for files that cannot speak for themselves. */
const SLOT_ROLES = new Map<number, Role>([
  [1, 'catch'],
  [4, 'mortality'],
  [10, 'survey'],
])

/** The file that an index means. Indexes come from DOS, so case and the folders in a name may be wrong. */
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

/** Puts the files that Lowestoft indexes list before those that they do not. */
export function castListed(castings: Casting[], isMortalityGiven: boolean, log: ReadLog): void {
  const byFile = new Map(castings.map((casting) => [casting.source.part.file, casting]))
  const names = [...byFile.keys()]
  const listed = new Set<Casting>()
  const absent: { file: string; name: string; line: number; role?: Role }[] = []
  for (const { source } of inRole(castings, 'stock')) {
    const { file } = source.part
    source.listed?.slice(0, 100).forEach((entry, slot) => {
      if (!entry) return
      const casting = byFile.get(findListed(entry.name, file, names) ?? '')
      const role = proposeFromFileName(entry.name)?.role ?? SLOT_ROLES.get(slot)
      if (!casting) return void absent.push({ file, ...entry, role })
      listed.add(casting)
      if (role && !casting.isChosen && (casting.proposal === null || casting.source.faults)) {
        casting.proposal = {
          role,
          reason: `Its place in the index ${baseName(file)} says so.`,
          rank: RANK.plain,
        }
      }
    })
  }

  const listsSurveys = inRole([...listed], 'survey').length > 0
  for (const casting of castings) {
    const { proposal, source, isChosen } = casting
    if (!proposal || isChosen) continue
    if (listed.has(casting)) casting.proposal = { ...proposal, rank: proposal.rank + RANK.listed }
    else if (listsSurveys && source.part.format === 'lowestoft-tuning') {
      casting.proposal = setAside('The index lists another tuning file.')
    }
  }
  for (const { file, name, line, role } of absent) {
    const cause = `The index lists ${quoted(name)}, which is not among the files.`
    if (
      role &&
      !(role === 'mortality' && isMortalityGiven) &&
      [...SLOT_ROLES.values()].includes(role) &&
      inRole(castings, role).length === 0
    ) {
      const remedy = `It seems to hold ${ROLE_NOUNS[role]}. Add it, or put **** in its place.`
      log.refuse({ code: 'listed-file-missing', place: { file, line, column: 1 }, cause, remedy })
    } else {
      log.warn('listed-file-missing', cause, { file, line })
    }
  }
}
