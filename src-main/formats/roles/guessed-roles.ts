import type { AgeTable } from '@shared/stock/stock'
import { stemOf } from '../file-names'
import { ReadLog } from '../read-log'
import { RANK, ROLE_NOUNS, setAside, type Contents, type Proposal } from '../source'
import { findSurveyName } from '../timing'
import { flagFor, inRole, type Casting } from './casting'

type Look = 'rising' | 'mortality' | 'numbers'

const GREATEST_MORTALITY = 3

/** Gives roles to the tables that nothing names, from their values and from what the stock still lacks. */
export function castUnnamed(castings: Casting[], log: ReadLog): void {
  const timed = inRole(castings, 'timing').flatMap((casting) => peek(casting, 'timing').timings ?? [])
  const timedNames = timed.map(({ survey }) => survey)
  const lacks = (role: Proposal['role']): boolean =>
    inRole(castings, role).length === 0 && !inRole(castings, 'stock').some(({ source }) => !source.listed)
  const [lacksCatch, lacksSurvey, lacksMortality] = [lacks('catch'), lacks('survey'), lacks('mortality')]

  for (const casting of castings.filter(({ proposal }) => proposal === null)) {
    const { part, place } = casting.source
    const guess = (role: Proposal['role'], reason: string): void => {
      casting.proposal = { role, reason, rank: RANK.guessed }
    }
    const look = lookOf(peek(casting, 'survey').surveys?.at(0))
    if (findSurveyName(stemOf(part.file), timedNames)) {
      casting.proposal = { role: 'survey', reason: 'The table of timings names it.', rank: RANK.plain }
    } else if (look === 'rising') {
      casting.proposal = setAside('Its values rise with age, as weights and maturity do.')
    } else if (look === 'mortality' && lacksMortality) {
      guess('mortality', 'Its values are small and steady, as natural mortality is.')
    } else if (look === 'numbers' && lacksCatch) {
      guess('catch', 'It has numbers by year and age, and nothing else is named as the catch.')
    } else if (look === 'numbers' && lacksSurvey) {
      guess('survey', 'It has numbers by year and age, and nothing else is named as a survey.')
    } else {
      casting.proposal = setAside('Nothing says what it holds.')
      const message = `${part.id} is a table by year and age, but nothing says what it holds: set aside. If it is a survey, give it that role.`
      log.warn('table-set-aside', message, place, flagFor('survey'))
    }
  }
}

export function warnOfGuesses(castings: Casting[], log: ReadLog): void {
  for (const { source, proposal } of castings) {
    if (proposal?.rank !== RANK.guessed) continue
    const message = `${source.part.id} is taken as ${ROLE_NOUNS[proposal.role]}, which is a guess. ${proposal.reason}`
    log.warn('role-guessed', message, source.place)
  }
}

/** Reads a part without reporting its faults. */
function peek({ source, choices }: Casting, role: Proposal['role']): Contents {
  return source.read({ id: source.part.id, role, choices, log: new ReadLog(), isTimedByUser: () => true })
}

function lookOf(table: AgeTable | undefined): Look {
  const cells = table?.cells.filter(({ value }) => (value ?? 0) > 0) ?? []
  const steps = cells.flatMap((cell, at) =>
    at > 0 && cells[at - 1].year === cell.year
      ? [Math.sign((cell.value ?? 0) - (cells[at - 1].value ?? 0))]
      : [],
  )
  const share = (sign: number): number => steps.filter((step) => step === sign).length / steps.length
  const ageCount = new Set(cells.map(({ age }) => age)).size
  if (ageCount >= 4 && share(-1) < 0.1 && share(1) > 0.2) return 'rising'
  const isSmall = cells.every(({ value }) => (value ?? 0) <= GREATEST_MORTALITY && (value ?? 0) >= 0.02)
  return isSmall && share(1) < 0.05 ? 'mortality' : 'numbers'
}
