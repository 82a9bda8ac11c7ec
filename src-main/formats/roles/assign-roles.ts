import { hasDataExtension } from '@shared/stock/file-limits'
import type { LoadChoices, Role } from '@shared/stock/loading'
import { baseName, isLitter, stemOf } from '../file-names'
import { refuseAsForeign } from '../foreign-formats'
import { counted, quotedList, type ReadLog } from '../read-log'
import { isStateSpaceRole, RANK, ROLE_NOUNS, setAside, type Source } from '../source'
import { flagFor, inRole, type RoleAssignment } from './assignment'
import { assignBiologyRoles } from './biology-roles'
import { assignChosenRoles } from './chosen-roles'
import { guessRoles, warnOfGuesses } from './guessed-roles'
import { mayNameSurvey, proposeFromFileName } from './hints'
import { assignListedRoles } from './listed-roles'

/**
 * Gives every part a role. The user's choice comes first, then a Lowestoft index, then the part's own name and
 * content, and last a guess from its values.
 */
export function assignRoles(sources: Source[], choices: LoadChoices, log: ReadLog): RoleAssignment[] {
  const assignments = assignChosenRoles(sources, choices, log)
  assignListedRoles(assignments, choices.mortality !== undefined, log)
  guessRoles(assignments, log)
  if (choices.mortality !== undefined) {
    for (const assignment of inRole(assignments, 'mortality')) {
      assignment.proposal = setAside('One natural mortality is given for all years and ages.')
    }
  }
  const wholeStocks = inRole(assignments, 'stock').filter(({ source }) => !source.listed)
  const catches = inRole(assignments, 'catch')
  // A catch that the user chose replaces the one in a whole stock's file. Any other catch competes with that one.
  const isReplaced = catches.some(({ isChosen }) => isChosen) && wholeStocks.length === 1
  keepBest('catch', isReplaced ? catches : [...wholeStocks, ...catches], log)
  keepBest('mortality', inRole(assignments, 'mortality'), log)
  warnOfGuesses(assignments, log)
  if (!choices.onlyChosen) assignBiologyRoles(assignments, log)
  checkUnreadable(assignments, log)
  warnOfConflicts(assignments, log)
  noteSetAside(assignments, log)
  return assignments
}

/** Of several parts proposed for one role, keeps the one of highest rank. On a tie, asks the user. */
function keepBest(role: Role, rivals: RoleAssignment[], log: ReadLog): void {
  const rankOf = ({ isChosen, proposal }: RoleAssignment): number =>
    isChosen ? Infinity : (proposal?.rank ?? 0)
  const top = Math.max(...rivals.map(rankOf))
  const best = rivals.filter((assignment) => rankOf(assignment) === top)
  if (best.length > 1) askWhich(role, best, log)
  if (best.length !== 1) return
  const { part, place } = best[0].source
  for (const assignment of rivals.filter((rival) => rival !== best[0])) {
    const isLandings = role === 'catch' && rankOf(assignment) % RANK.listed < top % RANK.listed
    assignment.proposal = setAside(`${part.id} is used as ${ROLE_NOUNS[role]} in its place.`)
    if (best[0].isChosen) continue
    const other = assignment.source.part.id
    if (isLandings)
      log.inform(
        'total-catch-used',
        `The total catch, ${part.id}, is used, and not the landings, ${other}.`,
        place,
      )
    else log.inform('rival-set-aside', `${part.id} is used as ${ROLE_NOUNS[role]}, and not ${other}.`, place)
  }
  if (role === 'catch' && top % RANK.listed === RANK.landings) {
    log.warn(
      'landings-used',
      `The landings, ${part.id}, are used as the catch: there is no total catch.`,
      place,
    )
  }
}

function askWhich(role: Role, rivals: RoleAssignment[], log: ReadLog): void {
  const ids = rivals.map(({ source }) => source.part.id)
  const [{ source, proposal, isChosen }] = rivals
  const keep = { label: `Use ${ids[0]}`, value: proposal?.role ?? role }
  const isGuess = proposal?.rank === RANK.guessed
  const answers = [
    ...(isChosen ? [] : [keep]),
    ...(isGuess ? [{ label: `${ids[0]} is a survey`, value: 'survey' }] : []),
    { label: `Set ${ids[0]} aside`, value: 'ignore' },
  ]
  const cause = `${ids.length} tables ${isChosen ? 'are given as' : 'could be'} ${ROLE_NOUNS[role]}: ${ids.slice(0, 30).join(', ')}.`
  log.ask(
    { code: 'ambiguous-role', place: source.place, cause, remedy: 'Choose one.' },
    { part: ids[0], key: 'role', answers, flag: flagFor(role) },
  )
}

/**
 * An unreadable file is an error if no catch was found. Otherwise it gets a warning, since it may have been a
 * survey.
 */
function checkUnreadable(assignments: RoleAssignment[], log: ReadLog): void {
  const hasCatch =
    inRole(assignments, 'catch').length > 0 ||
    inRole(assignments, 'stock').some(({ source }) => !source.listed)
  const isExplained = log.problemCount > 0
  for (const { source, isChosen, choices } of inRole(assignments, 'ignore')) {
    const { file, id } = source.part
    const matters = assignments.length === 1 || (hasDataExtension(file) && !isLitter(file))
    if (isChosen || choices.role || !matters || source.proposal?.rank !== RANK.plain) continue
    for (const fault of source.faults ?? []) {
      if (!hasCatch && !isExplained) log.refuse(fault)
      else if (id === file) log.warn('file-set-aside', `${file} is set aside. ${fault.cause}`, fault.place)
    }
  }
  if (!hasCatch && !isExplained) refuseAsForeign(assignments, log)
  if (hasCatch || log.problemCount > 0) return
  const named = assignments.find(({ source }) => proposeFromFileName(source.part.file)?.role === 'catch')
  const why = named?.proposal ? ` ${named.source.part.id} is set aside. ${named.proposal.reason}` : ''
  log.refuse({
    code: 'no-catch',
    place: (named ?? assignments.at(0))?.source.place,
    cause:
      assignments.length === 0
        ? 'There are no files.'
        : `None of the files is known to hold catch numbers by year and age.${why}`,
    remedy: 'Add the catch, or give that role to one of the files.',
    flag: flagFor('catch'),
  })
}

/** Warns where the user's choice of role contradicts what the file says that it holds. The choice still stands. */
function warnOfConflicts(assignments: RoleAssignment[], log: ReadLog): void {
  for (const { source, proposal, isChosen } of assignments) {
    const named = source.proposal?.isStated ? source.proposal : undefined
    const own = named?.role === 'ignore' ? (source.biology ?? named) : named
    if (!isChosen || !proposal || proposal.role === 'ignore') continue
    if (!own || own.role === proposal.role || source.biology?.role === proposal.role) continue
    // Weights that do not say whose they are may be either.
    if (isStateSpaceRole(proposal.role) && (source.biology?.isGuess || source.biology?.role === 'biology'))
      continue
    log.warn(
      'role-doubted',
      `${source.part.id} is used as ${ROLE_NOUNS[proposal.role]}. ${own.reason}`,
      source.place,
    )
  }
}

function noteSetAside(assignments: RoleAssignment[], log: ReadLog): void {
  const files = [...Map.groupBy(assignments, ({ source }) => source.part.file)]
  // In a text file that is used, a second table may be the rest of the first.
  for (const [, parts] of files.filter(([, own]) => inRole(own, 'ignore').length < own.length)) {
    for (const { source, isChosen } of inRole(parts, 'ignore').filter(
      (each) => each.source.part.format === 'delimited',
    )) {
      if (!isChosen)
        log.warn('table-not-read', `${source.part.id} is a table of its own, and is not read.`, source.place)
    }
  }
  for (const { source, proposal, isChosen } of inRole(assignments, 'ignore')) {
    const { id, file, sheet } = source.part
    if (isChosen || !proposal?.isStated || !mayNameSurvey(sheet ?? stemOf(file))) continue
    const message = `${id} is set aside. ${proposal.reason} If it is a survey, give it that role.`
    log.warn('table-set-aside', message, source.place, flagFor('survey'))
  }
  const names = files
    .filter(([file, parts]) => !isLitter(file) && inRole(parts, 'ignore').length === parts.length)
    .map(([file]) => baseName(file))
  if (names.length === 0) return
  log.inform('files-set-aside', `${counted(names.length, 'file')} set aside: ${quotedList(names, 30)}.`)
}
