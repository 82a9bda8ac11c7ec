/** Tables with neither years nor ages: survey timings, and one natural mortality for all. */
import { hintInName } from '../roles/hints'
import { fieldAt, placeIn, sequence, type Field, type Sheet } from '../sheet'
import type { ReadContext, SurveyTiming } from '../source'
import { unguardText } from '../text/formula-guard'
import { numberReader } from '../text/number-reader'
import { isMissing, isNumeral, isSentinel } from '../text/numerals'
import { checkTiming } from '../timing'
import { filledLines, type CellRange } from './blocks'
import { headingKind } from './headings'

const MAX_LINES = 200
export const MAX_TITLE_LINES = 5
const FRACTION = /\d?[.,]\d+$/

/** A survey's name, with its timing or its start and end. */
type TimingFields = [name: Field, ...times: Field[]]

function fieldsOf(sheet: Sheet, area: CellRange): Field[][] {
  const lines = filledLines(sheet, area)
  if (lines.length > MAX_LINES) return []
  return lines.map((line) =>
    sequence(area.left, Math.min(area.right, sheet.rows[line - 1].length)).map((column) =>
      fieldAt(sheet, line, column),
    ),
  )
}

/**
 * Finds a table of timings, with a row or a column for each survey. `isLabelled` if its headings say that they are
 * timings.
 */
export function findTimings(
  sheet: Sheet,
  area: CellRange,
): { surveys: TimingFields[]; isLabelled: boolean } | null {
  const rows = fieldsOf(sheet, area)
  const first = rows.findIndex((row) => row.some(({ text }) => isNumeral(text)))
  if (first < 0) return null
  const header = first > 0 ? rows[first - 1] : []
  const body = rows.slice(first).filter((row) => row.some(({ text }) => /^[-\d.,]/.test(text)))
  const at = ({ line }: Field, { column }: Field): Field => fieldAt(sheet, line, column)
  const headed = (...kinds: string[]): Field[] =>
    header.filter(({ text }) => kinds.includes(headingKind(text) ?? ''))

  const times = headed('timing').length > 0 ? headed('timing').slice(0, 1) : headed('start', 'end')
  const names = headed('survey').at(0) ?? header.find((field) => !times.includes(field))
  if (times.length > 0 && names) {
    const surveys = body.map(([row]): TimingFields => [at(row, names), ...times.map((time) => at(row, time))])
    return { surveys, isLabelled: true }
  }
  const isNamed = ([name, ...rest]: Field[]): boolean =>
    /\p{L}/u.test(name.text) && !isMissing(name.text) && !headingKind(name.text) && rest.length <= 2
  if (body.every(isNamed))
    return { surveys: body.map(([name, ...rest]) => [name, ...rest]), isLabelled: false }
  if (body.length === 0 || body.length > 2) return null
  const surveys = header
    .filter((name) => name.text !== '' && !headingKind(at(body[0][0], name).text))
    .map((name): TimingFields => [name, ...body.map(([row]) => at(row, name))])
  return surveys.length > 0 ? { surveys, isLabelled: false } : null
}

export function readTimings(sheet: Sheet, surveys: TimingFields[], context: ReadContext): SurveyTiming[] {
  const read = numberReader(
    sheet,
    surveys.flatMap(([, ...times]) => times),
    context,
  )
  return surveys.flatMap(([name, ...fields]) => {
    const survey = unguardText(name.text)
    const times = fields.flatMap((field) => {
      const time = read(field)
      if (time === null || isSentinel(time)) return []
      if (!context.isTimedByUser(survey)) checkTiming(survey, time, placeIn(sheet, field), context.log)
      return [time]
    })
    if (times.length === 0) return []
    return [{ survey, timing: (times[0] + times[times.length - 1]) / 2, place: placeIn(sheet, name) }]
  })
}

/** Finds the number in a range that holds only one, with at most a heading beside it and titles above. */
export function findLoneNumber(sheet: Sheet, area: CellRange): Field | null {
  const fields = fieldsOf(sheet, area).flatMap((row) => row.filter(({ text }) => text !== ''))
  const last = fields.at(-1)
  if (!last || !isNumeral(last.text)) return null
  const before = fields.slice(0, -1)
  if (before.length <= 1) return before.some(({ text }) => isNumeral(text)) ? null : last
  // Under titles, it must not be the end of a note, or of a table that was cut short.
  const label = before.flatMap(({ line, text }) => (line === last.line ? text : [])).join(' ')
  const isLabelled = label === '' || hintInName(label)?.role === 'mortality'
  const isTable = before.some(({ text }) => FRACTION.test(text) || /^(year|age)$/i.test(text))
  return isLabelled && !isTable && FRACTION.test(last.text) && last.line - before[0].line <= MAX_TITLE_LINES
    ? last
    : null
}
