import type { Span } from '@shared/stock/summary'
import { counted, quoted, type ReadLog } from '../read-log'
import { placeIn, type Field, type Sheet } from '../sheet'
import { isWithinLimit } from '../size-limits'
import { isMissing, isNumeral, parseWhole } from '../text/numerals'

/** As in Fortran, a comma may stand before the space between two numbers. */
const GAP = /(?:(?<=\d),)?\s+/
/**
 * Like `GAP`, but a no-break or thin space between digits is a thousands separator. For lines that have other
 * separators.
 */
const GAP_OUTSIDE_NUMBERS = /(?!(?<=\d)[\u00A0\u2009\u202F]\d{3}(?!\d))(?:(?<=\d),)?\s+/

const MAX_YEAR_OFFSET = 2

/** A line with something on it, without its comment. */
export interface Line {
  line: number
  fields: Field[]
}

/** Splits at white space, or at a list's commas or semicolons too. A `#` comment is one last field. */
export function splitFreeFormat(lines: string[], atPunctuation: boolean): string[][] {
  return lines.map((line) => {
    if (!atPunctuation && /^[\d.\t -]*$/.test(line)) return line.match(/\S+/g) ?? []
    const start = line.search(/#(?!N\/A|[A-Z/0]{3,5}[!?])/)
    const data = start < 0 ? line : line.slice(0, start)
    // An empty field between commas is kept, but those at the end of a row are only padding.
    const pieces = atPunctuation ? data.split(data.includes(';') ? ';' : ',') : [data]
    const gap = pieces.length > 1 || /\S[ \t]+\S/.test(data) ? GAP_OUTSIDE_NUMBERS : GAP
    const fields = pieces.flatMap((piece) => piece.trim().split(gap))
    while (fields.at(-1) === '') fields.pop()
    return start < 0 ? fields : [...fields, line.slice(start).trim()]
  })
}

function isComment(text: string): boolean {
  return text.startsWith('#') && /^#(?!N\/A|[A-Z/0]{3,5}[!?])/.test(text)
}

export function contentLines(rows: string[][]): Line[] {
  return rows
    .map((texts, at) => ({
      line: at + 1,
      fields: texts
        .map((text, column) => ({ text, line: at + 1, column: column + 1 }))
        .filter(({ text }) => !isComment(text)),
    }))
    .filter(({ line, fields }) => fields.length > 0 && !rows[line - 1][0].startsWith('```'))
}

/** A whole line as one text, with its spaces as written. For titles and names. */
export function lineText({ lines, rows, corrected }: Sheet, line: number): string {
  const text = corrected.has(line) ? rows[line - 1].join(' ') : lines[line - 1]
  let end = text.length
  while (end > 0 && /[\s,;]/.test(text[end - 1])) end--
  return text
    .slice(0, end)
    .trim()
    .replace(/^"(.*)"$/, '$1')
    .normalize()
}

function isValue({ text }: Field): boolean {
  return isNumeral(text) || isMissing(text)
}

/** How many values open the line, before any remark. */
export function leadingValues(line: Line | undefined): number {
  const end = line?.fields.findIndex((field) => !isValue(field)) ?? 0
  return end < 0 ? (line?.fields.length ?? 0) : end
}

export function isProse({ fields }: Line): boolean {
  return fields.filter(isValue).length <= fields.length / 2
}

/** The line's values if they are exactly `count` whole numbers. */
export function integersOn(line: Line | undefined, count: number): number[] | null {
  if (!line || leadingValues(line) !== count) return null
  const values = line.fields.slice(0, count).map(({ text }) => parseWhole(text))
  return values.every((value) => value !== null) ? values : null
}

/** Reads a header line that gives a first and last year or age. */
export function readSpan(sheet: Sheet, line: Line, what: 'years' | 'ages', log: ReadLog): Span | null {
  const fields = line.fields.slice(0, 2)
  const [first, last = null] = fields.map(({ text }) => parseWhole(text.replace(/(?<=\d)\+$/, '')))
  if (first !== null && last !== null && first <= last) {
    return isWithinLimit(what, { first, last }, placeIn(sheet, line), log) ? { first, last } : null
  }
  log.refuse({
    code: 'bad-header',
    place: placeIn(sheet, fields[first === null ? 0 : fields.length - 1]),
    cause: `This line should give the first and last of the ${what}, but has ${quoted(lineText(sheet, line.line))}.`,
    remedy: 'Write two whole numbers, the smaller first.',
  })
  return null
}

/** The size of the table that a header announces. */
export interface ExpectedRows {
  subject: string
  years: Span
  width: number
  /** What one row holds, as in "one for each of ages 2-12". */
  rowHolds: string
  lastHeaderLine: number
}

/**
 * Takes one row of `width` fields for each year. Missing rows or values are reported, and the result is then short.
 */
export function takeRows(sheet: Sheet, lines: Line[], shape: ExpectedRows, log: ReadLog): Field[][] {
  const { subject, years, width } = shape
  const count = years.last - years.first + 1
  const body = lines.slice(0, lines.findLastIndex((line, at) => at < count && !isNote(line)) + 1)
  const wrapped = joinWrapped(lines, count, width)
  if (wrapped) return wrapped

  if (body.length < count) {
    log.refuse({
      code: 'truncated',
      place: placeIn(sheet, { line: body.at(-1)?.line ?? shape.lastHeaderLine }),
      cause: `${subject} ends after ${counted(body.length, 'row')}, but its header promises ${count}.`,
      remedy: 'The file may be cut short. Restore the rows, or correct the years in the header.',
    })
  }
  const extra = lines.slice(count).filter((line) => leadingValues(line) >= width && !isProse(line))
  if (extra.length > 0) {
    const message = `${subject} has ${counted(extra.length, 'row')} more than its header promises: not read. Check the header's years.`
    log.warn('surplus-rows', message, placeIn(sheet, extra[0]))
  }
  const rows = withoutYears(sheet, body, shape, log)
  checkWidths(sheet, rows, shape, log)
  return rows.map(({ fields }) => fields.slice(0, width))
}

/** Removes a first column of years, which some files have. They must agree with the header's years. */
function withoutYears(
  sheet: Sheet,
  rows: Line[],
  { subject, years, width }: ExpectedRows,
  log: ReadLog,
): Line[] {
  const labels = rows.map((row) => (leadingValues(row) > width ? parseWhole(row.fields[0].text) : null))
  const isNear = (label: number | null, at: number): boolean =>
    label !== null && Math.abs(label - years.first - at) <= (years.first > 1000 ? MAX_YEAR_OFFSET : 0)
  if (new Set(labels.filter(isNear)).size <= Math.max(rows.length / 2, 1)) return rows
  const odd = labels.findIndex((label, at) => label !== years.first + at)
  if (odd < 0) {
    const message = `Each row of ${lowerFirst(subject)} opens with its year, which is not read as a value.`
    log.warn('year-column', message, placeIn(sheet, rows[0]))
  } else {
    const [label] = rows[odd].fields
    log.refuse({
      code: 'bad-label',
      place: placeIn(sheet, label),
      cause: `The rows open with their years. By the header this one is ${years.first + odd}, but it opens with ${quoted(label.text)}.`,
      remedy: "Correct the row, or the header's years.",
    })
  }
  return rows.map((row, at) => (labels[at] === null ? row : { ...row, fields: row.fields.slice(1) }))
}

function isNote(line: Line): boolean {
  return line.fields.length > 2 && isProse(line)
}

function lowerFirst(text: string): string {
  return text[0].toLowerCase() + text.slice(1)
}

/**
 * Joins rows that an old program wrapped over several lines. Null unless every row is wrapped and ends exactly at
 * the end of a line.
 */
function joinWrapped(lines: Line[], count: number, width: number): Field[][] | null {
  const rows: Field[][] = []
  let row: Field[] = []
  for (const { fields } of lines) {
    if (rows.length === count) break
    if (fields.length >= width || row.length + fields.length > width) return null
    row = row.concat(fields)
    if (row.length < width) continue
    rows.push(row)
    row = []
  }
  return rows.length === count ? rows : null
}

function checkWidths(
  sheet: Sheet,
  rows: Line[],
  { subject, width, rowHolds }: ExpectedRows,
  log: ReadLog,
): void {
  for (const { line, fields } of rows.filter((row) => row.fields.length < width)) {
    log.refuse({
      code: 'short-row',
      place: placeIn(sheet, { line, column: fields.length + 1 }),
      cause: `The row has ${counted(fields.length, 'value')}, but needs ${width}: ${rowHolds}.`,
      remedy: 'The file may be cut short. Restore the values, or write NA for each that is missing.',
    })
  }
  const long = rows.filter((row) => leadingValues(row) > width)
  if (long.length === 0) return
  for (const row of long) refuseSplitNumber(sheet, row, width, log)
  const message = `${subject} has more values than its header's ages in ${counted(long.length, 'row')}: the surplus at the right is not read.`
  const place = placeIn(sheet, long[0].fields[width])
  // Extra columns in every row are customary, and get only a note. A warning is due if just some rows are long,
  // since a number may have been split in two, or if one number was promised, since the row may be meant by age.
  if (long.length < rows.length || width === 1) log.warn('surplus-columns', message, place)
  else log.inform('surplus-columns', message, place)
}

/**
 * Refuses a row that has the right number of fields when split only at tabs or semicolons. Its spaces are then
 * inside its numbers.
 */
function refuseSplitNumber(sheet: Sheet, { line }: Line, width: number, log: ReadLog): void {
  if (sheet.corrected.has(line)) return
  const texts = sheet.lines[line - 1].split(/[\t;]/).flatMap((text) => text.trim() || [])
  const at = texts.findIndex((text) => text.includes(' '))
  if (at < 0 || width === 1 || texts.length !== width) return
  if (!texts.every((text) => isNumeral(text) || isMissing(text))) return
  log.refuse({
    code: 'split-number',
    place: placeIn(sheet, { line, column: at + 1 }),
    cause: `${quoted(texts[at])} may be one number or several: in this format a space parts values.`,
    remedy: 'Save the file without thousands separators.',
  })
}
