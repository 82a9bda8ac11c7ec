import { isPartOf, type LoadChoices, type Role } from '@shared/stock/loading'
import { quoted, quotedList, type ReadLog } from '../read-log'
import { RANK, ROLE_NOUNS, setAside, type Source } from '../source'
import { choicesFor, flagFor, inRole, type RoleAssignment } from './assignment'

/** Applies the roles that the user chose. A choice may name one table, or a sheet or file that holds several. */
export function assignChosenRoles(sources: Source[], choices: LoadChoices, log: ReadLog): RoleAssignment[] {
  const assignments = sources.map((source): RoleAssignment => {
    const { id, file } = source.part
    const own = {
      ...choicesFor(choices, file),
      ...choicesFor(choices, sheetId(source)),
      ...choicesFor(choices, id),
    }
    return { source, choices: own, proposal: source.proposal, isChosen: false }
  })
  for (const assignment of assignments) {
    const { role } = choicesFor(choices, assignment.source.part.id)
    if (role) choose(assignment, role)
  }
  for (const [id, { role }] of Object.entries(choices.parts ?? {})) {
    if (sources.some(({ part }) => part.id === id)) continue
    const within = assignments.filter(
      ({ source }) => isPartOf(source.part.file, id) || sheetId(source) === id,
    )
    const whole = assignments.find(({ source }) => source.faults && id.startsWith(`${source.part.id}#`))
    if (whole && role) choose(whole, role)
    else if (within.length > 0 && role) chooseWithin(id, within, role, log)
    else if (within.length === 0 && role !== 'ignore') refuseUnknown(id, sources, log)
  }
  for (const assignment of assignments) {
    if (choices.onlyChosen && !assignment.isChosen) assignment.proposal = setAside('It was given no role.')
  }
  return assignments
}

function sheetId({ part }: Source): string {
  return part.sheet === undefined ? part.file : `${part.file}#${part.sheet}`
}

function choose(assignment: RoleAssignment, role: Role): void {
  assignment.proposal = { role, reason: 'You chose this role.', rank: RANK.plain }
  assignment.isChosen = true
}

function chooseWithin(id: string, within: RoleAssignment[], role: Role, log: ReadLog): void {
  const open = within.filter(({ isChosen }) => !isChosen)
  if (role === 'stock' || open.length === 0) {
    // An R file is used for the one stock that it holds.
    const stocks = inRole(open, 'stock').filter(({ source }) => source.part.format === 'r-stock')
    if (stocks.length === 1) choose(stocks[0], 'stock')
    return
  }
  const named = open.filter(({ source }) => source.biology?.role === role)
  const likely =
    named.length > 0 ? named : open.filter(({ proposal }) => proposal === null || proposal.role === role)
  const candidates = likely.length > 0 ? likely : open
  const isStackOfSurveys = role === 'survey' && likely.length > 0 && open[0].source.part.format !== 'workbook'
  if (role === 'ignore' || candidates.length === 1 || isStackOfSurveys) {
    for (const assignment of role === 'ignore' ? open : candidates) choose(assignment, role)
    if (role === 'ignore' || open.length === 1) return
    const ids = candidates.map(({ source }) => source.part.id).join(', ')
    log.inform(
      'table-chosen',
      `Of the tables in ${id}, used as ${ROLE_NOUNS[role]}: ${ids}.`,
      candidates[0].source.place,
    )
    return
  }
  const ids = candidates.map(({ source }) => source.part.id)
  log.refuse({
    code: 'ambiguous-table',
    place: { file: within[0].source.part.file },
    cause: `${ids.length} tables in it could be ${ROLE_NOUNS[role]}: ${ids.slice(0, 30).join(', ')}.`,
    remedy: 'Give that role to one of them, and not to the whole file.',
    flag: flagFor(role),
  })
  for (const assignment of candidates)
    assignment.proposal = setAside('It is one of several tables that could be meant.')
}

function refuseUnknown(id: string, sources: Source[], log: ReadLog): void {
  const near = sources.filter(({ part }) => id.startsWith(`${part.file}#`))
  const ids = (near.length > 0 ? near : sources).map(({ part }) => part.id)
  log.refuse({
    code: 'unknown-part',
    place: near.length > 0 ? { file: near[0].part.file } : undefined,
    cause: `There is no file, sheet or range ${quoted(id)}.`,
    remedy: `Choose among ${quotedList(ids)}, or name a range.`,
    flag: 'FILE#SHEET!A1:G30',
  })
}
