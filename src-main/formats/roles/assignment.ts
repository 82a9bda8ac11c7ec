import { isBiologyRole } from '@shared/stock/biology'
import type { LoadChoices, PartChoices, Role } from '@shared/stock/loading'
import type { BiologyProposal, RoleProposal, Source } from '../source'

/** A part with the role that it has so far. */
export interface RoleAssignment {
  source: Source
  choices: PartChoices
  /** Null until something says what it holds. */
  proposal: RoleProposal | null
  /** Whether the user chose the role. */
  isChosen: boolean
  /** Whether a Lowestoft index lists it. */
  isListed?: boolean
  /** The table of biology that is customary at its place in that index. */
  listedAs?: BiologyProposal
}

export function choicesFor({ parts }: LoadChoices, id: string): PartChoices {
  return parts && Object.hasOwn(parts, id) ? parts[id] : {}
}

export function inRole(assignments: RoleAssignment[], role: Role): RoleAssignment[] {
  return assignments.filter(({ proposal }) => proposal?.role === role)
}

export function flagFor(role: Role): string {
  if (role === 'configuration') return '--role FILE=configuration'
  return isBiologyRole(role) || ['catch', 'survey', 'mortality', 'covariates'].includes(role)
    ? `--${role} FILE`
    : '--catch FILE --survey FILE'
}
