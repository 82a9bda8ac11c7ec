import { quoted } from '../read-log'
import { fieldAt, placeIn, textAt, type Field, type Sheet } from '../sheet'
import type { ReadContext } from '../source'
import type { TableBlock } from './blocks'
import { dataLines } from './body'
import { BIOMASS_AGE, columnsOf, type Entries, type Entry } from './entries'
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

  const label = <Value>(field: Field, noun: string, parse: (text: string) => Value | null): Value | null => {
    const value = parse(field.text)
    if (value !== null || isTotalLabel(field.text)) return value
    const cause = field.text === '' ? `The row lacks ${noun}.` : `${quoted(field.text)} is not ${noun}.`
    log.refuse({ code: 'bad-label', place: placeIn(sheet, field), cause, remedy: 'Write a whole number.' })
    return null
  }
  const entries = lines.flatMap((line): Entry[] => {
    const at = (column: number): Field => fieldAt(sheet, line, column)
    const age = columns.age ? label(at(columns.age), 'an age', parseAge) : undefined
    const needsCohort = !columns.age || !columns.year
    const cohort =
      columns.cohort && needsCohort ? label(at(columns.cohort), 'a cohort', parseYear) : undefined
    if (age === null || cohort === null || !valueHeading) return []
    const year = columns.year
      ? (parseYear(at(columns.year).text) ?? 0)
      : cohort === undefined
        ? 0
        : cohort + (age?.age ?? 0)
    const otherwise = cohort === undefined ? BIOMASS_AGE : year - cohort
    return [
      { year, age: age?.age ?? otherwise, isPlus: age?.isPlus ?? false, value: at(valueHeading.column) },
    ]
  })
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
