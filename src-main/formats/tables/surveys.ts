import type { Cell, Survey } from '@shared/stock/stock'
import { quotedList, type ReadLog } from '../read-log'
import { fieldAt, placeIn, sourceOf, textAt, type Field, type Sheet } from '../sheet'
import { isFewEnough } from '../size-limits'
import type { PartContents, ReadContext } from '../source'
import { unguardText } from '../text/formula-guard'
import type { ReadNumber } from '../text/number-reader'
import { isSentinel } from '../text/numerals'
import { checkTiming } from '../timing'
import { toAgeTable, toCell } from './age-table'
import { BIOMASS_AGE, type Columns, type Entries, type Entry } from './entries'

interface SurveyTable {
  sheet: Sheet
  table: Entries
  columns: Columns
  read: ReadNumber
  /** The fields that give an entry's timing: one, or a start and an end. */
  timingFields: (entry: Entry) => Field[]
}

export function timingFieldsOf(sheet: Sheet, { timing, start, end }: Columns): SurveyTable['timingFields'] {
  const columns = timing ? [timing] : start && end ? [start, end] : []
  return ({ value }) => columns.map((column) => fieldAt(sheet, value.line, column))
}

/** Every field of a table that is read as a number. Together they show its decimal mark. */
export function numberFields({ entries }: Entries, timingFields: SurveyTable['timingFields']): Field[] {
  const fields: Field[] = []
  for (const entry of entries) fields.push(entry.value, ...timingFields(entry))
  return fields
}

/**
 * Reads a table as one survey or, if it has a column of survey names, as one for each name in order of appearance.
 */
export function readSurveys(from: SurveyTable, defaultName: string, context: ReadContext): PartContents {
  const { sheet, table, columns } = from
  const { log, choices } = context
  const textIn = (column: number | undefined, { value }: Entry): string =>
    column ? textAt(sheet, value.line, column) : ''
  const names = new Map<string, string>()
  const groups = Map.groupBy(table.entries, (entry) => {
    const text = textIn(columns.survey, entry)
    if (!names.has(text)) names.set(text, unguardText(text).normalize())
    return names.get(text) ?? text
  })
  if (!isFewEnough('surveys', groups.size, sourceOf(sheet), log)) return {}
  joinSpellings(groups, sheet, log)
  const nameless = groups.size > 1 ? (groups.get('') ?? []) : []
  for (const line of new Set(nameless.map(({ value }) => value.line))) {
    const place = placeIn(sheet, { line, column: columns.survey })
    log.refuse({
      code: 'bad-label',
      place,
      cause: 'The row names no survey.',
      remedy: 'Name it on every row.',
    })
  }
  const chosenName = groups.size === 1 ? choices.surveyName : undefined
  const surveys = [...groups].map(([written, entries]): Survey => {
    const name = chosenName ?? (written || defaultName)
    const cells = entries.map((entry) => toCell(entry, from.read))
    const timings = entries.map((entry) => timingOf(entry, name, from, context))
    const timing = commonestTiming(cells, timings)
    timings.forEach((own, at) => {
      if (own !== null && own !== timing) cells[at].timing = own
    })
    const survey = toAgeTable(sourceOf(sheet), table, cells, log)
    const leftOut = unguardText(textIn(columns.leftOut, entries[0]))
    const biomass = table.axis === 'age' && entries.every(({ age }) => age === BIOMASS_AGE)
    return { ...survey, name, timing, biomass, ...(leftOut === '' ? {} : { leftOut }) }
  })
  return { surveys, ownName: chosenName && ([...groups.keys()][0] || defaultName) }
}

/** A name without what a slip in typing changes. */
export function foldedName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=.)\.$/, '')
}

/** Merges surveys whose names differ only in letter case or a final full stop, unless they share a year and age. */
function joinSpellings(groups: Map<string, Entry[]>, sheet: Sheet, log: ReadLog): void {
  for (const spellings of Map.groupBy([...groups], ([name]) => foldedName(name)).values()) {
    if (spellings.length === 1) continue
    const entries = spellings.flatMap(([, own]) => own)
    if (new Set(entries.map(({ year, age }) => `${year} ${age}`)).size < entries.length) continue
    const [[usual], ...others] = spellings.toSorted(([, a], [, b]) => b.length - a.length)
    groups.set(usual, entries)
    for (const [name] of others) groups.delete(name)
    const message = `${quotedList(spellings.map(([name]) => name))} are read as one survey. If they are not, name them differently.`
    log.warn('survey-spellings', message, placeIn(sheet, { line: others[0][1][0].value.line }))
  }
}

function timingOf(entry: Entry, survey: string, from: SurveyTable, context: ReadContext): number | null {
  let [first, last]: (number | null)[] = [null, null]
  for (const field of from.timingFields(entry)) {
    const time = from.read(field)
    if (time === null || isSentinel(time)) continue
    if ((time < 0 || time > 1) && !context.isTimedByUser(survey)) {
      checkTiming(survey, time, placeIn(from.sheet, field), context.log)
    }
    first ??= time
    last = time
  }
  return first === null || last === null ? null : (first + last) / 2
}

/** On a tie, the timing of the earliest year and age. */
function commonestTiming(cells: Cell[], timings: (number | null)[]): number | null {
  const known = new Set(timings.filter((timing) => timing !== null))
  if (known.size <= 1) return [...known].at(0) ?? null
  const sorted = cells
    .map((cell, at) => ({ ...cell, timing: timings[at] }))
    .filter(({ timing }) => timing !== null)
    .sort((a, b) => a.year - b.year || a.age - b.age)
  const groups = [...Map.groupBy(sorted, ({ timing }) => timing).values()]
  return groups.reduce((best, group) => (group.length > best.length ? group : best))[0].timing
}
