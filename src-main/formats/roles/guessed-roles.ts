import type { AgeTable } from '@shared/stock/stock'
import { stemOf } from '../file-names'
import { ReadLog } from '../read-log'
import { RANK, ROLE_NOUNS, setAside, type PartContents, type RoleProposal } from '../source'
import { findSurveyName } from '../timing'
import { flagFor, inRole, type RoleAssignment } from './assignment'

type ValuePattern = 'rising' | 'mortality' | 'numbers'

const MAX_MORTALITY = 3

/**
 * Guesses the roles of tables that no name or heading explains, from their values and from what the stock still
 * lacks.
 */
export function guessRoles(assignments: RoleAssignment[], log: ReadLog): void {
  const timed = inRole(assignments, 'timing').flatMap(
    (assignment) => peek(assignment, 'timing').timings ?? [],
  )
  const timedNames = timed.map(({ survey }) => survey)
  const lacks = (role: RoleProposal['role']): boolean =>
    inRole(assignments, role).length === 0 &&
    !inRole(assignments, 'stock').some(({ source }) => !source.listed)
  const [lacksCatch, lacksSurvey, lacksMortality] = [lacks('catch'), lacks('survey'), lacks('mortality')]

  for (const assignment of assignments.filter(({ proposal }) => proposal === null)) {
    const { part, place } = assignment.source
    const guess = (role: RoleProposal['role'], reason: string): void => {
      assignment.proposal = { role, reason, rank: RANK.guessed }
    }
    const pattern = valuePatternOf(peek(assignment, 'survey').surveys?.at(0))
    if (findSurveyName(stemOf(part.file), timedNames)) {
      assignment.proposal = { role: 'survey', reason: 'The table of timings names it.', rank: RANK.plain }
    } else if (pattern === 'rising') {
      assignment.proposal = setAside('Its values rise with age, as weights and maturity do.')
    } else if (pattern === 'mortality' && lacksMortality) {
      guess('mortality', 'Its values are small and steady, as natural mortality is.')
    } else if (pattern === 'numbers' && lacksCatch) {
      guess('catch', 'It has numbers by year and age, and nothing else is named as the catch.')
    } else if (pattern === 'numbers' && lacksSurvey) {
      guess('survey', 'It has numbers by year and age, and nothing else is named as a survey.')
    } else {
      assignment.proposal = setAside('Nothing says what it holds.')
      const message = `${part.id} is a table by year and age, but nothing says what it holds: set aside. If it is a survey, give it that role.`
      log.warn('table-set-aside', message, place, flagFor('survey'))
    }
  }
}

export function warnOfGuesses(assignments: RoleAssignment[], log: ReadLog): void {
  for (const { source, proposal } of assignments) {
    if (proposal?.rank !== RANK.guessed) continue
    const message = `${source.part.id} is taken as ${ROLE_NOUNS[proposal.role]}, which is a guess. ${proposal.reason}`
    log.warn('role-guessed', message, source.place)
  }
}

/** Reads a part without reporting its faults. */
function peek({ source, choices }: RoleAssignment, role: RoleProposal['role']): PartContents {
  return source.read({ id: source.part.id, role, choices, log: new ReadLog(), isTimedByUser: () => true })
}

function valuePatternOf(table: AgeTable | undefined): ValuePattern {
  const cells = table?.cells.filter(({ value }) => (value ?? 0) > 0) ?? []
  const steps = cells.flatMap((cell, at) =>
    at > 0 && cells[at - 1].year === cell.year
      ? [Math.sign((cell.value ?? 0) - (cells[at - 1].value ?? 0))]
      : [],
  )
  const share = (sign: number): number => steps.filter((step) => step === sign).length / steps.length
  const ageCount = new Set(cells.map(({ age }) => age)).size
  if (ageCount >= 4 && share(-1) < 0.1 && share(1) > 0.2) return 'rising'
  const isSmall = cells.every(({ value }) => (value ?? 0) <= MAX_MORTALITY && (value ?? 0) >= 0.02)
  return isSmall && share(1) < 0.05 ? 'mortality' : 'numbers'
}
