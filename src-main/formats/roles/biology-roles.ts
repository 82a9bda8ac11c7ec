/** Finds the state-space model's own inputs among the parts that the catch, surveys and mortality leave over. */
import { folderOf } from '../file-names'
import { quotedList, type ReadLog } from '../read-log'
import { isStateSpaceRole, RANK, ROLE_NOUNS, setAside } from '../source'
import { flagFor, inRole, type RoleAssignment } from './assignment'

export function assignBiologyRoles(assignments: RoleAssignment[], log: ReadLog): void {
  const folders = assignments
    .filter(({ proposal }) => proposal && proposal.role !== 'ignore' && !isStateSpaceRole(proposal.role))
    .map(({ source }) => folderOf(source.part.file))
  const hasChosenConfiguration = inRole(assignments, 'configuration').length > 0
  const below: string[] = []
  for (const assignment of inRole(assignments, 'ignore')) {
    const { source, isChosen, isListed, listedAs } = assignment
    const found = source.biology === undefined ? listedAs : source.biology
    if (!found || isChosen || (source.proposal && source.proposal.role !== 'ignore')) continue
    const { role, reason, isGuess, doubt } = found
    const folder = folderOf(source.part.file)
    if (role === 'configuration' && hasChosenConfiguration) {
      assignment.proposal = setAside('You chose another configuration.')
    } else if (role === 'configuration' && !folders.some((used) => used.startsWith(folder))) {
      // Those in subfolders are usually of other runs.
      assignment.proposal = setAside('It is a SAM configuration, but in a subfolder.')
      below.push(source.part.id)
    } else {
      const standing = (isListed ? RANK.listed : 0) + (folders.includes(folder) ? RANK.plain : RANK.apart)
      assignment.proposal = { role, reason, rank: isGuess ? RANK.guessed : standing }
      if (doubt)
        log.warn('role-doubted', `${source.part.id} is taken as ${ROLE_NOUNS[role]}. ${doubt}`, source.place)
    }
  }
  if (below.length === 0 || inRole(assignments, 'configuration').length > 0) return
  log.notices.push({
    code: 'configuration-set-aside',
    severity: 'info',
    message: `SAM configurations in subfolders are set aside: ${quotedList(below)}. For the state-space model to use one, give it that role.`,
    flag: flagFor('configuration'),
  })
}
