import { spanOf } from '@shared/stock/summary'
import { quoted, quotedList } from '../read-log'
import { fieldAt, placeIn, sequence, textAt, type Field, type Sheet } from '../sheet'
import type { ReadContext } from '../source'
import { isMissing, isNumeral, parseNumeral } from '../text/numerals'
import { filledLines, type TableBlock } from './blocks'
import { dataLines, isCounter } from './body'
import type { Entries, Entry } from './entries'
import { headingsOf } from './header'
import {
  cornerKinds,
  headingKind,
  isBarePlus,
  isCalendarYear,
  isTotalLabel,
  parseAge,
  parseCohortLabel,
  parseYear,
} from './headings'

type Dimension = 'year' | 'age' | 'cohort'

interface Label {
  /** The line of a row's label, or the column of a column's. */
  at: number
  value: number
  isPlus: boolean
}

const NOUNS = { year: 'a year', age: 'an age', cohort: 'a cohort' }

/** Reads a wide table, whose rows and columns are labelled by two of year, age and cohort. */
export function wideEntries(sheet: Sheet, block: TableBlock, context: ReadContext): Entries | null {
  const [down, across] = dimensionsOf(sheet, block)
  const isValid = (text: string): boolean =>
    parseLabel(text, down) !== null || (down === 'age' && isBarePlus(text))
  const lines =
    block.shape === 'one-row'
      ? onlyLine(sheet, block, context)
      : dataLines(sheet, block, { noun: NOUNS[down], isValid }, context.log)
  const rowFields = lines.map((line) => fieldAt(sheet, line, block.labelColumn))
  const rows =
    block.shape === 'one-row'
      ? lines.map((at) => ({ at, value: 0, isPlus: false }))
      : labelsOf(rowFields, down, 'line')
  const headings = headingsOf(sheet, block).filter(({ column }) => column !== block.labelColumn)
  const columns = withoutSubtotals(labelsOf(headings, across, 'column'))
  checkOtherColumns(sheet, headings, { columns, lines, noun: NOUNS[across] }, context)
  if (rows.length === 0 || columns.length === 0) return null

  const entries = rows.flatMap((row) =>
    columns.map((column): Entry => {
      const label = (dimension: Dimension): number | undefined =>
        dimension === across ? column.value : dimension === down ? row.value : undefined
      const year = label('year') ?? (label('cohort') ?? 0) + (label('age') ?? 0)
      const age = label('age') ?? year - (label('cohort') ?? 0)
      return { year, age, isPlus: row.isPlus || column.isPlus, value: fieldAt(sheet, row.at, column.at) }
    }),
  )
  const dimensions = [down, across]
  return {
    axis: dimensions.includes('age') ? 'age' : 'cohort',
    lacks: block.shape === 'one-row' ? 'years' : undefined,
    entries: dimensions.includes('cohort') ? withinLifetimes(entries) : entries,
  }
}

function dimensionsOf(sheet: Sheet, block: TableBlock): [down: Dimension, across: Dimension] {
  const corner = cornerKinds(textAt(sheet, block.line, block.labelColumn))
  const headings = headingsOf(sheet, block).map(({ text }) => text)
  if (block.shape === 'years-across') {
    const labels = sequence(block.line + 1, Math.min(block.line + 5, block.bottom)).map((line) =>
      textAt(sheet, line, block.labelColumn),
    )
    const isCohort = corner.includes('cohort') || labels.filter(isCalendarYear).length > labels.length / 2
    return [isCohort ? 'cohort' : 'age', 'year']
  }
  if (corner[0] === 'cohort' && corner[1] !== 'year') return ['cohort', 'age']
  const above = sheet.rows[block.line - 2] as string[] | undefined
  const isCohort =
    corner.includes('cohort') ||
    headings.some((text) => isCalendarYear(text) || parseCohortLabel(text) !== null) ||
    above?.slice(block.labelColumn, block.right).some((text) => headingKind(text) === 'cohort')
  return ['year', isCohort ? 'cohort' : 'age']
}

function parseLabel(text: string, dimension: Dimension): Omit<Label, 'at'> | null {
  const age = dimension === 'age' ? parseAge(text) : null
  const value =
    dimension === 'age'
      ? age?.age
      : (parseYear(text) ?? (dimension === 'cohort' ? parseCohortLabel(text) : null))
  return typeof value === 'number' ? { value, isPlus: age?.isPlus ?? false } : null
}

function labelsOf(fields: Field[], dimension: Dimension, key: 'line' | 'column'): Label[] {
  const parsed = fields.map(({ text }) => parseLabel(text, dimension))
  const oldest = spanOf(parsed.flatMap((label) => label?.value ?? [])).last
  return fields.flatMap((field, at) => {
    const isPlus = dimension === 'age' && isBarePlus(field.text) && Number.isFinite(oldest)
    const label = isPlus ? { value: oldest + 1, isPlus } : parsed[at]
    return label ? [{ ...label, at: field[key] }] : []
  })
}

/** Drops subtotals: beside ages 1 to 10, a column "3+" is a sum and not a plus group. */
function withoutSubtotals(labels: Label[]): Label[] {
  const oldest = spanOf(labels.map(({ value }) => value)).last
  const single = new Set(labels.filter(({ isPlus }) => !isPlus).map(({ value }) => value))
  return labels.filter(({ value, isPlus }) => !(isPlus && value < oldest && single.has(value)))
}

function onlyLine(sheet: Sheet, block: TableBlock, { log }: ReadContext): number[] {
  const lines = filledLines(sheet, { ...block, top: block.line + 1 }).filter(
    (line) =>
      sheet.rows[line - 1].slice(block.left - 1, block.right).filter(isNumeral).length >
      (block.right - block.left) / 2,
  )
  if (lines.length === 1) return lines
  log.refuse({
    code: 'no-years',
    place: placeIn(sheet, { line: block.line }),
    cause: `The table has ${lines.length} rows of values by age, but no column of years.`,
    remedy: 'Add a column headed "year".',
  })
  return []
}

interface ColumnsRead {
  columns: Label[]
  lines: number[]
  noun: string
}

/**
 * Reports columns of numbers whose heading is not a valid label. A mistyped label is refused; other columns are
 * skipped.
 */
function checkOtherColumns(
  sheet: Sheet,
  headings: Field[],
  read: ColumnsRead,
  { id, log }: ReadContext,
): void {
  const labelled = new Set(read.columns.map(({ at }) => at))
  const span = spanOf([...labelled])
  const others = headings.filter(
    ({ text, column }) =>
      !labelled.has(column) &&
      !headingKind(text) &&
      read.lines.some((line) => isNumeral(textAt(sheet, line, column))),
  )
  const isMistyped = ({ text, column }: Field): boolean =>
    !isTotalLabel(text) &&
    !/\d ?(\+|-\d+)\)?$/.test(text) &&
    !isCounter(sheet, read.lines, column) &&
    ((column > span.first && column < span.last) ||
      /\d|^(#.*|inf|[lio])$/i.test(text) ||
      isMissing(text) ||
      labelled.size === 0)
  for (const heading of others.filter(isMistyped)) {
    const cause =
      heading.text === ''
        ? 'A column of values has no heading.'
        : `The heading ${quoted(heading.text)} is not ${read.noun}.`
    log.refuse({
      code: 'bad-label',
      place: placeIn(sheet, heading),
      cause,
      remedy: 'Correct it, or remove the column.',
    })
  }
  const unread = others.filter((heading) => !isMistyped(heading) && heading.text !== '')
  if (unread.length === 0) return
  const message = `In ${id}, ${quotedList(unread.map(({ text }) => text))} ${unread.length > 1 ? 'are' : 'is'} not ${read.noun}: not read.`
  if (unread.every(({ text }) => isTotalLabel(text)))
    log.inform('columns-skipped', message, placeIn(sheet, unread[0]))
  else log.warn('columns-skipped', message, placeIn(sheet, unread[0]))
}

/** Drops the empty cells of a table by cohort that lie before a cohort's first value or after its last. */
function withinLifetimes(entries: Entry[]): Entry[] {
  const isPresent = ({ value: { text } }: Entry): boolean =>
    /\d/.test(text) && (parseNumeral(text, 'point') ?? parseNumeral(text, 'comma') ?? 0) >= 0
  return [...Map.groupBy(entries, ({ year, age }) => year - age).values()].flatMap((cohort) => {
    const { first, last } = spanOf(cohort.filter(isPresent).map(({ year }) => year))
    return cohort.filter(({ year }) => year >= first && year <= last)
  })
}
