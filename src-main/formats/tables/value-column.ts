import { isBiologyRole } from '@shared/stock/biology'
import type { Role } from '@shared/stock/loading'
import { columnLetters } from '@shared/stock/messages'
import { quoted, quotedList } from '../read-log'
import { biologyIn } from '../roles/biology-hints'
import { hintInName } from '../roles/hints'
import { placeIn, textAt, type Field, type Sheet } from '../sheet'
import type { ReadContext } from '../source'
import { isMissing, isNumeral } from '../text/numerals'
import { biologyColumns } from './biology-columns'
import type { TableBlock } from './blocks'
import { headingsOf } from './header'
import { headingKind, headingWords } from './headings'

const FLAG = '--value-column [FILE=]NAME'
const NEVER_VALUES =
  /^(x|unnamed \d+|id|row( ?(names?|number|id))?|iter|iteration|unit|units|season|area|quarter|month|sex|stock|species|effort|comments?|notes?|source|version)$/
const ANY_VALUES =
  /\b(values?|val|data|numbers?|num|n|no|count|obs|observed|observation|abundance|antall?|verdi|anzahl)\d*\b/

/** The columns of a long table that could hold its values: they are not labels, and are mostly numbers. */
export function numberColumns(sheet: Sheet, block: TableBlock, lines: number[]): Field[] {
  const unlabelled = headingsOf(sheet, block).filter(({ text }) => text !== '' && !headingKind(text))
  const named = unlabelled.filter(({ text }) => !NEVER_VALUES.test(headingWords(text)))
  const numeric = named.filter(({ column }) => {
    const texts = lines.map((line) => textAt(sheet, line, column)).filter((text) => !isMissing(text))
    return texts.length > 0 && texts.filter(isNumeral).length >= texts.length / 2
  })
  return numeric.length > 0 ? numeric : named.length === 1 ? named : []
}

/**
 * Picks a long table's column of values: the user's choice, the only candidate, or the only one whose heading
 * suggests values. Otherwise asks, and returns null.
 */
export function chooseValueColumn(
  sheet: Sheet,
  block: TableBlock,
  lines: number[],
  context: ReadContext,
): Field | null {
  const { id, role, choices, log } = context
  if (context.valueColumn) return context.valueColumn
  const candidates = numberColumns(sheet, block, lines)
  const names = candidates.map(({ text }) => text)
  const nameOf = ({ text, column }: Field): string =>
    names.indexOf(text) === names.lastIndexOf(text) ? text : columnLetters(column)
  const ask = (code: string, cause: string): null => {
    const answers = candidates.slice(0, 50).map((field) => ({ label: nameOf(field), value: nameOf(field) }))
    const problem = { code, place: placeIn(sheet, { line: block.line }), cause }
    if (answers.length === 0) log.refuse({ ...problem, remedy: 'Add a column of values, with a heading.' })
    else {
      const remedy = `Choose among ${quotedList(answers.map(({ value }) => value))}.`
      log.ask({ ...problem, remedy }, { part: id, key: 'valueColumn', answers, flag: FLAG })
    }
    return null
  }

  const wanted = choices.valueColumn
  if (wanted !== undefined) {
    const headings = headingsOf(sheet, block)
    const chosen =
      candidates.find((field) => nameOf(field) === wanted) ??
      headings.find(({ text }) => text.toLowerCase() === wanted.trim().toLowerCase())
    // One flag may be given for several files, of which only some need it.
    if (chosen ?? candidates.length !== 1)
      return chosen ?? ask('unknown-column', `There is no column ${quoted(wanted)}.`)
    log.warn(
      'unknown-column',
      `${id} has no column ${quoted(wanted)}: its only values, ${quoted(names[0])}, are read.`,
      placeIn(sheet, candidates[0]),
    )
  }
  if (candidates.length === 1) return candidates[0]
  if (candidates.length === 0) return ask('no-value-column', 'The table has no column of values.')
  const ofBiology = biologyColumns(sheet, block)
  const own = ofBiology.filter((column) => column.role === role)
  if (own.length === 1) return own[0].heading
  // Beside the catch or mortality, those are read as tables of their own.
  const rest = candidates.filter(
    ({ column }) =>
      role === 'survey' || own.length > 0 || ofBiology.every(({ heading }) => heading.column !== column),
  )
  const likely = rest.filter(({ text }) => mayHold(text, role))
  if (likely.length !== 1 || !surelyHolds(likely[0].text, role)) {
    return ask(
      'ambiguous-value-column',
      `${candidates.length} columns could hold the values, which is ambiguous.`,
    )
  }
  if (rest.length === 1) return likely[0]
  const others = quotedList(rest.filter((field) => field !== likely[0]).map(({ text }) => text))
  const message = `The values of ${id} are read from ${quoted(likely[0].text)}, and not from ${others}.`
  log.warn('value-column', message, placeIn(sheet, likely[0]), FLAG)
  return likely[0]
}

function mayHold(heading: string, role: Role): boolean {
  if (isBiologyRole(role)) return surelyHolds(heading, role)
  const hint = hintInName(heading)
  if (/^(cv|sd|se|var)\b|\b(cv|sd|se|var)$/.test(headingWords(heading))) return false
  return (
    hint?.role === role ||
    hint?.holds === 'discards' ||
    /catch|index|biomass/i.test(heading) ||
    ANY_VALUES.test(headingWords(heading))
  )
}

function surelyHolds(heading: string, role: Role): boolean {
  if (role.endsWith('-weights') && biologyIn(heading) === 'weights') return true
  return hintInName(heading)?.role === role || ANY_VALUES.test(headingWords(heading))
}
