/** Tells the catch of another fleet, kept in a folder of its own, from a copy or a variant of the stock's catch. */
import { isWhole, surveysIn, type Candidate } from '../folders/candidates'
import {
  areSiblings,
  haveOneName,
  isEditionOf,
  isNamedAsFleet,
  isOld,
  namesEdition,
  namesFleet,
  tagOf,
} from '../folders/name-families'
import { areInLine, beyond, isOffsideFrom, type Folder } from '../folders/places'
import { inRole, type RoleAssignment } from '../roles/assignment'
import { valuesKey } from '../roles/compare'
import { BY_FLEET } from '../roles/fleet-weights'
import { hintInName } from '../roles/hints'

const isFolderOfFleet = (folder: Folder, from: Folder): boolean => beyond(folder, from).some(namesFleet)

/** Whether a folder that is otherwise left closed, such as an archive, is worth a look. */
export function mayHoldFleet(folder: Folder, parts: RoleAssignment[], home: Folder): boolean {
  return (
    !isOffsideFrom(folder, home) &&
    (isFolderOfFleet(folder, home) || parts.some(({ source }) => isNamedAsFleet(source.part)))
  )
}

/** Of the `parts` in `folder`, the catches that may be other fleets of the stock, each with its weights. */
export function fleetsIn(folder: Folder, parts: RoleAssignment[], home: Candidate): RoleAssignment[] {
  const names = beyond(folder, home.folder)
  if (isWhole(home) || isOffsideFrom(folder, home.folder)) return []
  if (names.some((name) => hintInName(name)?.role === 'survey')) return []
  const leads = home.leads.map(({ source }) => source.part)
  const isHomeOfFleet = isFolderOfFleet(home.folder, folder) || leads.some(isNamedAsFleet)
  // Folders side by side are usually different stocks, and one such as "2019" holds other editions.
  if (!isHomeOfFleet && (!areInLine(folder.stock, home.folder.stock) || names.some(namesEdition))) return []

  // A fleet may have an index of its own, but never a natural mortality.
  const [surveys, mortalities] = [surveysIn(parts), inRole(parts, 'mortality')]
  const isForFleet = isFolderOfFleet(folder, home.folder) && mortalities.length === 0
  const catches = inRole(parts, 'catch').filter(({ source }) => !isOld(source.part))
  const isEdition = ({ source }: RoleAssignment): boolean =>
    leads.some((lead) => haveOneName(source.part, lead) || isEditionOf(source.part, lead))
  if (!isForFleet && catches.some(isEdition)) return []
  // "cn_Norway" may be one part of the catch, and a lone "Russia/cn" another.
  const mayBePart =
    leads.length === 1 &&
    tagOf(leads[0]) !== '' &&
    folder.stock.length > home.folder.stock.length &&
    surveys.length + mortalities.length === 0 &&
    !names.some(namesEdition)
  const fleets = catches.filter(
    ({ source: { part } }) =>
      isForFleet ||
      isNamedAsFleet(part) ||
      (mayBePart && tagOf(part) === '') ||
      leads.some((lead) => areSiblings(part, lead)),
  )
  if (fleets.length === 0) return []
  const shared = new Set([...surveysIn(home.members), ...inRole(home.members, 'mortality')].map(valuesKey))
  if (!isForFleet && [...surveys, ...mortalities].some((part) => !shared.has(valuesKey(part)))) return []

  const tags = fleets.map(({ source }) => tagOf(source.part)).filter(Boolean)
  const weights = parts.filter(
    ({ source }) =>
      BY_FLEET.some((role) => role === source.biology?.role) && tags.includes(tagOf(source.part)),
  )
  return [...fleets, ...weights]
}
