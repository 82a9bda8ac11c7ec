import { listedBriefly } from '@shared/numbers'
import { hasDataExtension } from '@shared/stock/file-limits'
import { sharedFolder } from '@shared/stock/folder-files'
import type { LoadChoices } from '@shared/stock/loading'
import { isLitter, stemOf } from '../file-names'
import { refuseAsForeign } from '../foreign-formats'
import { counted, type ReadLog } from '../read-log'
import { isStateSpaceRole, RANK, ROLE_NOUNS, setAside } from '../source'
import { DISTANCE, flagFor, holdsSurveys, idOf, inRole, type RoleAssignment } from './assignment'
import { assignBiologyRoles, chooseBiology } from './biology-roles'
import { warnOfDoubtfulParts } from './doubtful-parts'
import { pairFleetWeights } from './fleet-weights'
import { guessRoles, warnOfGuesses } from './guessed-roles'
import { hintInName, mayNameCatch, mayNameSurvey } from './hints'
import { assignListedRoles } from './listed-roles'
import { chooseSurveys, dropDistantSurveys, dropWeakSurveys } from './rival-surveys'
import { chooseCatch, chooseMortality } from './rivals'
import { reportUnreadObjects, setAsideUnneeded } from './unreadable'

const MAX_NAMED = 4

/**
 * Gives a role to every part that the search has left. The user's choice comes first, then a Lowestoft index, then
 * the part's own name and content, and last a guess from its values.
 */
export function assignRoles(all: RoleAssignment[], choices: LoadChoices, log: ReadLog): void {
  const assignments = all.filter(({ isExcluded }) => !isExcluded)
  if (assignments.length === 0 && log.problemCount > 0) return
  assignListedRoles(assignments, choices.mortality !== undefined, log)
  if (choices.mortality !== undefined) {
    for (const assignment of inRole(assignments, 'mortality')) {
      assignment.proposal = setAside('One natural mortality is given for all years and ages.')
    }
  }
  dropDistantSurveys(assignments)
  dropWeakSurveys(assignments, log)
  setAsideUnneeded(assignments, log)
  guessRoles(assignments, choices.mortality !== undefined, log)
  const catches = inRole(assignments, 'catch')
  const fleets = chooseCatch(assignments, log)
  chooseMortality(assignments, log)
  chooseSurveys(assignments, log)
  warnOfGuesses(assignments, log)
  warnOfDoubtfulParts(assignments, log)
  if (!choices.onlyChosen) assignBiologyRoles(assignments)
  pairFleetWeights(
    assignments,
    fleets,
    catches.filter(({ isExcluded }) => isExcluded),
  )
  chooseBiology(assignments, log)
  reportUnreadObjects(assignments, choices.mortality !== undefined, log)
  checkUnreadable(assignments, log)
  warnOfConflicts(assignments, log)
  warnOfUnread(
    assignments.filter(({ isExcluded }) => !isExcluded),
    log,
  )
  noteSetAside(all, log)
}

/**
 * An unreadable file is an error if no catch was found. Otherwise it gets a warning, since it may have been a
 * survey, unless one file gives them all.
 */
function checkUnreadable(assignments: RoleAssignment[], log: ReadLog): void {
  const hasCatch =
    inRole(assignments, 'catch').length > 0 ||
    inRole(assignments, 'stock').some(({ source }) => !source.listed)
  const isExplained = log.problemCount > 0
  const hasAllSurveys =
    assignments.some(holdsSurveys) ||
    inRole(assignments, 'survey').some(({ source }) => source.part.format === 'lowestoft-tuning')
  for (const { source, isChosen, isExcluded, choices, distance } of inRole(assignments, 'ignore')) {
    if (
      isExcluded ||
      (hasCatch && (distance === DISTANCE.apart || (hasAllSurveys && distance !== DISTANCE.added)))
    )
      continue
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
  const named = assignments.find(
    ({ source: { part } }) => hintInName(part.object ?? stemOf(part.file))?.role === 'catch',
  )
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

function warnOfUnread(assignments: RoleAssignment[], log: ReadLog): void {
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
    const name = sheet ?? stemOf(file)
    const role = mayNameSurvey(name) ? 'survey' : mayNameCatch(name) ? 'catch' : undefined
    if (isChosen || !proposal?.isStated || !role) continue
    const what = role === 'survey' ? 'a survey' : 'the catch of a fleet'
    const message = `${id} is set aside. ${proposal.reason} If it is ${what}, give it that role.`
    log.warn('table-set-aside', message, source.place, flagFor(role))
  }
}

/** One notice for all the files that are not used. It names those that could have been. */
function noteSetAside(assignments: RoleAssignment[], log: ReadLog): void {
  const files = [...Map.groupBy(assignments, ({ source }) => source.part.file)]
  const isUnused = (parts: RoleAssignment[]): boolean => inRole(parts, 'ignore').length === parts.length
  const unused = files.filter(([file, parts]) => !isLitter(file) && isUnused(parts))
  const outdone = files.flatMap(([, parts]) =>
    isUnused(parts) ? [] : parts.filter(({ isRival }) => isRival),
  )
  if (outdone.length > 0 && log.problemCount === 0) {
    const message = `Other tables are used in place of ${listedBriefly(outdone.map(idOf))}. To use one, give it a role.`
    log.inform('tables-set-aside', message, outdone[0].source.place)
  }
  if (unused.length === 0) return
  const rivals = unused.flatMap(([file, parts]) => (parts.some(({ isRival }) => isRival) ? file : []))
  const named = rivals.length > 0 ? rivals : unused.map(([file]) => file)
  const root = sharedFolder(assignments.map(({ source }) => source.part.file))
  const shown = named.slice(0, MAX_NAMED).map((file) => file.slice(root.length))
  const more = named.length - shown.length
  const list = listedBriefly(more > 0 ? [...shown, `${more} more`] : shown)
  const lead = rivals.length > 0 && rivals.length < unused.length ? ', among them other data:' : ':'
  log.notices.push({
    code: 'files-set-aside',
    severity: 'info',
    message: `${counted(unused.length, 'file')} set aside${lead} ${list}. To use one, give it a role.`,
    flag: '--role FILE=ROLE',
  })
}
