import { quoted, type ReadLog } from '../read-log'
import { fieldAt, placeIn, textAt, type Sheet } from '../sheet'
import type { ReadContext } from '../source'
import type { TableBlock } from './blocks'
import { dataLines } from './body'
import { BIOMASS_AGE, columnsOf, type Columns, type Entries, type Entry } from './entries'
import { headingsOf } from './header'
import { headingWords, isTotalLabel, parseAge, parseYear } from './headings'
import { chooseValueColumn } from './value-column'

/**
 * Reads a long table: one value in each row, labelled by two of year, age and cohort. With only a year or only an
 * age, the value holds for all ages or all years.
 */
export function longEntries(sheet: Sheet, block: TableBlock, context: ReadContext): Entries | null {
  const { log } = context
  const columns = columnsOf(sheet, block)
  const isByAgeAlone = block.labelColumn === columns.age
  const isValid = (text: string): boolean => (isByAgeAlone ? parseAge(text) : parseYear(text)) !== null
  const lines = dataLines(sheet, block, { noun: isByAgeAlone ? 'an age' : 'a year', isValid }, log)
  const valueHeading = lines.length > 0 ? chooseValueColumn(sheet, block, lines, context) : null

  const entries = entriesOn(sheet, columns, lines, valueHeading?.column ?? 0, log)
  if (!valueHeading) return null
  const effort = headingsOf(sheet, block).find(({ text }) => headingWords(text) === 'effort')
  if (
    effort &&
    context.role === 'survey' &&
    new Set(lines.map((line) => textAt(sheet, line, effort.column))).size > 1
  ) {
    const message = `The values of ${context.id} are not divided by its effort. If they are catches, divide them first.`
    log.warn('effort-not-used', message, placeIn(sheet, effort))
  }
  const lacks = block.shape === 'yearly' ? 'ages' : isByAgeAlone && !columns.cohort ? 'years' : undefined
  return { axis: columns.age || !columns.cohort ? 'age' : 'cohort', lacks, entries }
}

/** Labels the value on each line. One that is labelled as a total is passed over, and a bad label is reported. */
export function entriesOn(
  sheet: Sheet,
  columns: Columns,
  lines: number[],
  valueColumn: number,
  log: ReadLog,
): Entry[] {
  const label = <Value>(
    line: number,
    column: number,
    noun: string,
    parse: (text: string) => Value | null,
  ): Value | null => {
    const text = textAt(sheet, line, column)
    const value = parse(text)
    if (value !== null || isTotalLabel(text)) return value
    const cause = text === '' ? `The row lacks ${noun}.` : `${quoted(text)} is not ${noun}.`
    log.refuse({
      code: 'bad-label',
      place: placeIn(sheet, { line, column }),
      cause,
      remedy: 'Write a whole number.',
    })
    return null
  }
  const cohortColumn = !columns.age || !columns.year ? columns.cohort : undefined
  const entries: Entry[] = []
  for (const line of lines) {
    const age = columns.age ? label(line, columns.age, 'an age', parseAge) : undefined
    const cohort = cohortColumn ? label(line, cohortColumn, 'a cohort', parseYear) : undefined
    if (age === null || cohort === null) continue
    const year = columns.year
      ? (parseYear(textAt(sheet, line, columns.year)) ?? 0)
      : cohort === undefined
        ? 0
        : cohort + (age?.age ?? 0)
    const otherwise = cohort === undefined ? BIOMASS_AGE : year - cohort
    const value = fieldAt(sheet, line, valueColumn)
    entries.push({ year, age: age?.age ?? otherwise, isPlus: age?.isPlus ?? false, value })
  }
  return entries
}
