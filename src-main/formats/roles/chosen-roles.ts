import type { LoadChoices, Role } from '@shared/stock/loading'
import { quoted, quotedList, type ReadLog } from '../read-log'
import { RANK, ROLE_NOUNS, setAside, type Source } from '../source'
import { choicesFor, flagFor, type Casting } from './casting'

/** Applies the user's word, which may name one table, or a sheet or file that holds several. */
export function castChosen(sources: Source[], choices: LoadChoices, log: ReadLog): Casting[] {
  const castings = sources.map((source): Casting => {
    const { id, file } = source.part
    const own = {
      ...choicesFor(choices, file),
      ...choicesFor(choices, sheetId(source)),
      ...choicesFor(choices, id),
    }
    return { source, choices: own, proposal: source.proposal, isChosen: false }
  })
  for (const casting of castings) {
    const { role } = choicesFor(choices, casting.source.part.id)
    if (role) choose(casting, role)
  }
  for (const [id, { role }] of Object.entries(choices.parts ?? {})) {
    if (sources.some(({ part }) => part.id === id)) continue
    const within = castings.filter(({ source }) => source.part.file === id || sheetId(source) === id)
    const whole = castings.find(({ source }) => source.faults && id.startsWith(`${source.part.id}#`))
    if (whole && role) choose(whole, role)
    else if (within.length > 0 && role) chooseWithin(id, within, role, log)
    else if (within.length === 0 && role !== 'ignore') refuseUnknown(id, sources, log)
  }
  for (const casting of castings) {
    if (choices.onlyChosen && !casting.isChosen) casting.proposal = setAside('It was given no role.')
  }
  return castings
}

function sheetId({ part }: Source): string {
  return part.sheet === undefined ? part.file : `${part.file}#${part.sheet}`
}

function choose(casting: Casting, role: Role): void {
  casting.proposal = { role, reason: 'You chose this role.', rank: RANK.plain }
  casting.isChosen = true
}

function chooseWithin(id: string, within: Casting[], role: Role, log: ReadLog): void {
  const open = within.filter(({ isChosen }) => !isChosen)
  if (role === 'stock' || open.length === 0) return
  const likely = open.filter(({ proposal }) => proposal === null || proposal.role === role)
  const candidates = likely.length > 0 ? likely : open
  const isStackOfSurveys =
    role === 'survey' && likely.length > 0 && open[0].source.part.format === 'delimited'
  if (role === 'ignore' || candidates.length === 1 || isStackOfSurveys) {
    for (const casting of role === 'ignore' ? open : candidates) choose(casting, role)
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
  for (const casting of candidates)
    casting.proposal = setAside('It is one of several tables that could be meant.')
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
