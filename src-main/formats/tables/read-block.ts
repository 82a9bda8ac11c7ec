import type { Layout } from '@shared/stock/loading'
import type { Survey } from '@shared/stock/stock'
import { fieldAt, placeIn, sourceOf, textAt, type Field, type Sheet } from '../sheet'
import { isFewEnough } from '../size-limits'
import { refuseRole, type Contents, type Reading } from '../source'
import { unguardText } from '../text/formula-guard'
import { numberReader, type ReadNumber } from '../text/number-reader'
import { isSentinel } from '../text/numerals'
import { checkTiming } from '../timing'
import { toAgeTable, type MarkedCell } from './age-table'
import type { Block } from './blocks'
import { readCovariates } from './covariates'
import { BIOMASS_AGE, columnsOf, type Columns, type Entries, type Entry } from './entries'
import { longEntries } from './long'
import { wideEntries } from './wide'

/** Reads a block in its role. `surveyName` serves if it is one survey that does not name itself. */
export function readBlock(sheet: Sheet, found: Block, surveyName: string, reading: Reading): Contents {
  const { role, report } = reading
  const place = placeIn(sheet, { line: found.line })
  if (role === 'covariates' && found.shape === 'yearly')
    return { covariates: readCovariates(sheet, found, reading) }
  const what = found.shape === 'yearly' ? 'a table by year, with no ages' : 'a table by age'
  if (!['catch', 'survey', 'mortality'].includes(role)) return refuseRole(reading, place, what)
  if (role === 'catch' && found.shape === 'yearly') return refuseRole(reading, place, what)

  const block = withLayout(sheet, found, reading)
  if (!block) return {}
  const isLong = block.shape === 'long' || block.shape === 'yearly'
  const table = isLong ? longEntries(sheet, block, reading) : wideEntries(sheet, block, reading)
  if (!table) return {}
  if (table.lacks === 'years' && role !== 'mortality')
    return refuseRole(reading, place, 'a table by age, with no years')

  const columns = columnsOf(sheet, block)
  const timingFields = ({ value }: Entry): Field[] =>
    (columns.timing
      ? [columns.timing]
      : columns.start && columns.end
        ? [columns.start, columns.end]
        : []
    ).map((column) => fieldAt(sheet, value.line, column))
  const numbers = table.entries.flatMap((entry) => [entry.value, ...timingFields(entry)])
  const read = numberReader(sheet, numbers, reading)
  if (role === 'survey') {
    return { surveys: readSurveys({ sheet, table, columns, read, timingFields }, surveyName, reading) }
  }
  const ageTable = toAgeTable(
    sourceOf(sheet),
    table,
    table.entries.map((entry) => toCell(entry, read)),
    report,
  )
  if (role === 'mortality')
    return { mortality: table.lacks ? { over: table.lacks, table: ageTable } : ageTable }
  const marks = columns.plusGroup
    ? table.entries.map(({ value }) => textAt(sheet, value.line, columns.plusGroup ?? 0))
    : []
  const isUnmarked = marks.length > 0 && marks.every((text) => /^(none|no|false|0)$/i.test(text))
  return { catch: ageTable, plusGroup: isUnmarked ? 'none' : undefined }
}

function toCell({ year, age, isPlus, value }: Entry, read: ReadNumber): MarkedCell {
  return { year, age, isPlus, value: read(value), line: value.line, column: value.column }
}

function withLayout(sheet: Sheet, block: Block, { id, choices: { layout }, report }: Reading): Block | null {
  const isGrid = (shape: string): boolean => ['years-down', 'years-across', 'grid'].includes(shape)
  const shape = layout && isGrid(layout) && isGrid(block.shape) ? layout : block.shape
  const place = placeIn(sheet, { line: block.line })
  if (layout && layout !== shape && !(layout === 'long' && shape === 'yearly')) {
    const remedy =
      'A long table needs columns headed year and age; a grid needs years one way and ages the other.'
    report.refuse({
      code: 'wrong-layout',
      place,
      cause: `The table does not have the layout "${layout}".`,
      remedy,
    })
    return null
  }
  if (shape !== 'grid') return { ...block, shape }
  const answers: { label: string; value: Layout }[] = [
    { label: 'A row is a year', value: 'years-down' },
    { label: 'A column is a year', value: 'years-across' },
  ]
  report.refuse({
    code: 'ambiguous-layout',
    place,
    cause: 'The layout is ambiguous: the years could be the rows or the columns.',
    remedy: 'Say which (--layout years-down or --layout years-across).',
    question: { part: id, key: 'layout', answers, flag: '--layout [FILE=]LAYOUT' },
  })
  return null
}

interface SurveyTable {
  sheet: Sheet
  table: Entries
  columns: Columns
  read: ReadNumber
  /** The timing, or its start and end. */
  timingFields: (entry: Entry) => Field[]
}

function readSurveys(from: SurveyTable, defaultName: string, reading: Reading): Survey[] {
  const { sheet, table, columns } = from
  const { report, choices } = reading
  const textIn = (column: number | undefined, { value }: Entry): string =>
    column ? textAt(sheet, value.line, column) : ''
  const groups = Map.groupBy(table.entries, (entry) => unguardText(textIn(columns.survey, entry)).normalize())
  if (!isFewEnough('surveys', groups.size, sourceOf(sheet), report)) return []
  const nameless = groups.size > 1 ? (groups.get('') ?? []) : []
  for (const line of new Set(nameless.map(({ value }) => value.line))) {
    const place = placeIn(sheet, { line, column: columns.survey })
    report.refuse({
      code: 'bad-label',
      place,
      cause: 'The row names no survey.',
      remedy: 'Name it on every row.',
    })
  }
  return [...groups].map(([written, entries]): Survey => {
    const name = (groups.size === 1 ? choices.surveyName : undefined) ?? (written || defaultName)
    const cells = entries.map((entry) => timedCell(entry, name, from, reading))
    const survey = toAgeTable(sourceOf(sheet), table, cells, report)
    const timing = commonest(survey.cells.flatMap((cell) => cell.timing ?? []))
    for (const cell of survey.cells) if (cell.timing === timing) delete cell.timing
    const leftOut = unguardText(textIn(columns.leftOut, entries[0]))
    const biomass = table.axis === 'age' && entries.every(({ age }) => age === BIOMASS_AGE)
    return { ...survey, name, timing, biomass, ...(leftOut === '' ? {} : { leftOut }) }
  })
}

function timedCell(entry: Entry, survey: string, from: SurveyTable, reading: Reading): MarkedCell {
  const cell = toCell(entry, from.read)
  const times = from.timingFields(entry).flatMap((field) => {
    const time = from.read(field)
    if (time === null || isSentinel(time)) return []
    if ((time < 0 || time > 1) && !reading.isTimedByUser(survey)) {
      checkTiming(survey, time, placeIn(from.sheet, field), reading.report)
    }
    return [time]
  })
  return times.length === 0 ? cell : { ...cell, timing: (times[0] + times[times.length - 1]) / 2 }
}

function commonest(values: number[]): number | null {
  const groups = [...Map.groupBy(values, (value) => value).values()]
  return groups.reduce((best, group) => (group.length > best.length ? group : best), []).at(0) ?? null
}
