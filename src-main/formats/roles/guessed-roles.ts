import { listedBriefly } from '@shared/numbers'
import type { AgeTable } from '@shared/stock/stock'
import { stemOf } from '../file-names'
import type { ReadLog } from '../read-log'
import { RANK, ROLE_NOUNS, setAside, type RoleProposal } from '../source'
import { findSurveyName } from '../timing'
import {
  DISTANCE,
  flagFor,
  holdsSurveys,
  idOf,
  inRole,
  isWholeStock,
  peek,
  type RoleAssignment,
} from './assignment'

type ValuePattern = 'rising' | 'mortality' | 'numbers'

const MAX_MORTALITY = 3

/**
 * Guesses the roles of tables that no name or heading explains, from their values and from what the stock still
 * lacks.
 */
export function guessRoles(assignments: RoleAssignment[], isMortalityGiven: boolean, log: ReadLog): void {
  const timed = inRole(assignments, 'timing').flatMap(
    (assignment) => peek(assignment, 'timing').contents.timings ?? [],
  )
  const timedNames = timed.map(({ survey }) => survey)
  const lacks = (role: RoleProposal['role']): boolean =>
    inRole(assignments, role).length === 0 &&
    !assignments.some(role === 'survey' ? holdsSurveys : isWholeStock)
  const [lacksCatch, lacksSurvey, lacksMortality] = [
    lacks('catch'),
    lacks('survey'),
    !isMortalityGiven && lacks('mortality'),
  ]
  const unexplained: RoleAssignment[] = []

  for (const assignment of assignments.filter(({ proposal }) => proposal === null)) {
    const { part } = assignment.source
    const guess = (role: RoleProposal['role'], reason: string): void => {
      assignment.proposal = { role, reason, rank: RANK.guessed }
    }
    const { contents, problems } = peek(assignment, 'survey')
    const pattern = valuePatternOf(contents.surveys?.at(0))
    const isNear = assignment.distance !== DISTANCE.apart || assignment.isKept === true
    if (findSurveyName(stemOf(part.file), timedNames)) {
      assignment.proposal = { role: 'survey', reason: 'The table of timings names it.', rank: RANK.plain }
    } else if (pattern === 'rising') {
      assignment.proposal = setAside('Its values rise with age, as weights and maturity do.')
    } else if (!isNear && !lacksCatch && !lacksSurvey) {
      assignment.proposal = setAside('Nothing says what it holds.')
    } else if (pattern === 'mortality' && lacksMortality && (problems.length === 0 || lacksCatch)) {
      guess('mortality', 'Its values are small and steady, as natural mortality is.')
    } else if (pattern === 'numbers' && lacksCatch) {
      guess('catch', 'It has numbers by year and age, and nothing else is named as the catch.')
    } else if (pattern === 'numbers' && lacksSurvey) {
      guess('survey', 'It has numbers by year and age, and nothing else is named as a survey.')
    } else {
      assignment.proposal = setAside('Nothing says what it holds.')
      unexplained.push(assignment)
    }
  }
  if (unexplained.length === 0) return
  const ids = listedBriefly(unexplained.map(idOf))
  const message =
    unexplained.length === 1
      ? `${ids} is a table by year and age, but nothing says what it holds: set aside. If it is a survey, give it that role.`
      : `${ids} are tables by year and age, but nothing says what they hold: set aside. If one is a survey, give it that role.`
  log.warn('table-set-aside', message, unexplained[0].source.place, flagFor('survey'))
}

export function warnOfGuesses(assignments: RoleAssignment[], log: ReadLog): void {
  for (const { source, proposal } of assignments) {
    if (proposal?.rank !== RANK.guessed) continue
    const message = `${source.part.id} is taken as ${ROLE_NOUNS[proposal.role]}, which is a guess. ${proposal.reason}`
    log.warn('role-guessed', message, source.place)
  }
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
