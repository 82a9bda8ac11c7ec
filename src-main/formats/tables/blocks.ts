import { LIMITS } from '@shared/stock/limits'
import { InputError } from '@shared/stock/messages'
import { sequence, sourceOf, textAt, type Sheet } from '../sheet'
import { isMissing, isNumeral } from '../text/numerals'
import { headingsOf, recogniseHeader, type Header, type HeaderCandidate } from './header'
import { headingKind, isAgeLabel, isCalendarYear, parseAge, parseYear } from './headings'

const LINES_AHEAD = 5
const MAX_GAPS = 300
/** How many empty columns may part a table's first heading from the rest. */
const MAX_LEADING_GAPS = 4
export const MAX_TABLE_WIDTH = 2 * LIMITS.years

export interface CellRange {
  top: number
  left: number
  bottom: number
  right: number
}

/** A header and the rows below it. */
export interface TableBlock extends Header {
  bottom: number
  /** The nearest text above it. */
  title: string
}

export function wholeArea({ rows }: Sheet): CellRange {
  const right = rows.reduce((most, row) => Math.max(most, row.length), 0)
  return { top: 1, left: 1, bottom: rows.length, right }
}

/** The lines of an area that hold anything. */
export function filledLines({ rows }: Sheet, { top, left, bottom, right }: CellRange): number[] {
  return sequence(top, Math.min(bottom, rows.length)).filter((line) =>
    rows[line - 1].some((text, at) => text !== '' && at >= left - 1 && at < right),
  )
}

/** The tables of an area, stacked or side by side. */
export function findBlocks(sheet: Sheet, area: CellRange): TableBlock[] {
  const lines = filledLines(sheet, area)
  const blocks: TableBlock[] = []
  let open: TableBlock[] = []
  lines.forEach((line, at) => {
    if (isPlainData(sheet, line, open)) return
    const below = lines.slice(at + 1, at + 1 + LINES_AHEAD)
    for (const header of headersOn(sheet, area, { line, below }, open)) {
      const above = open.filter((block) => overlaps(block, header))
      if (above.length === 1 && isRepeatedHeader(sheet, above[0], header)) continue
      if (above.some((block) => isRemarkIn(sheet, block, header, below.at(0)))) continue
      for (const block of above) block.bottom = line - 1
      const block = {
        ...header,
        bottom: Math.min(area.bottom, sheet.rows.length),
        title: titleOf(sheet, header),
      }
      open = [...open.filter((other) => !above.includes(other)), block]
      if (blocks.push(block) > LIMITS.tablesInFile) throw tooManyTables(sheet)
    }
  })
  const filled = blocks.filter((block) => lastLabelledLine(sheet, block) > block.line)
  return (filled.length > 0 ? filled : blocks.slice(-1)).map((block) => trimmed(sheet, block))
}

export function tooManyTables(sheet: Sheet): InputError {
  return new InputError({
    code: 'too-many-tables',
    place: sourceOf(sheet),
    cause: `The file has more tables than the limit of ${LIMITS.tablesInFile}.`,
    remedy: 'Save the tables that are needed in a file of their own.',
  })
}

function overlaps(a: Pick<CellRange, 'left' | 'right'>, b: Pick<CellRange, 'left' | 'right'>): boolean {
  return a.left <= b.right && b.left <= a.right
}

/**
 * Finds the headers on one line. Empty cells separate tables side by side, unless what follows the gap is not a
 * table by itself.
 */
function headersOn(
  sheet: Sheet,
  area: CellRange,
  at: Pick<HeaderCandidate, 'line' | 'below'>,
  open: TableBlock[],
): Header[] {
  const row = sheet.rows[at.line - 1]
  const recognise = (left: number, right: number): Header | null => {
    if (right - left >= MAX_TABLE_WIDTH) return null
    const isInTable = open.some(
      (block) => overlaps(block, { left, right }) && isRunning(sheet, block, at.line),
    )
    return recogniseHeader({ sheet, ...at, left, right, isInTable })
  }
  const headers: Header[] = []
  const runs = filledRuns(row, area).slice(0, MAX_GAPS)
  for (const [position, [left, right]] of runs.entries()) {
    const own = recognise(left, right)
    const last = headers.at(-1)
    const standsAlone = own !== null && own.labelColumn > 0 && own.left >= area.left
    const continues =
      last && (sheet.separator !== null || (left - last.right <= 3 && goesOn(row[left - 1], last)))
    const mayJoin = last ? continues : position > 0 && position <= MAX_LEADING_GAPS
    const joined = mayJoin && !standsAlone ? recognise(last?.left ?? runs[0][0], right) : null
    if (joined && joined.left >= area.left) headers.splice(-1, 1, joined)
    else if (own && own.left >= area.left) headers.push(own)
  }
  return headers
}

/** Whether a table's rows appear to go on as far as this line. */
function isRunning(sheet: Sheet, block: TableBlock, line: number): boolean {
  const { shape, labelColumn, left, right } = block
  // The first row of a table of age and maturity, "1,0", would pass for a header of ages. A row of units
  // may come before it.
  const isAsWide = sheet.rows[line - 1].findLastIndex(Boolean) + 1 === right
  if (shape === 'long' && isAsWide && line <= block.line + 2) return true
  const [above, own] = [line - 1, line].map((at) => textAt(sheet, at, labelColumn || left))
  return /\d/.test(above) || (shape === 'years-across' && /\d/.test(own))
}

/** A quick test that a line is a data row of the only open table, which spares looking for headers in it. */
function isPlainData(sheet: Sheet, line: number, open: TableBlock[]): boolean {
  if (open.length !== 1 || sheet.rows[line - 1].length > open[0].right + 1) return false
  return open[0].shape !== 'years-across' && /^\d{4}$/.test(textAt(sheet, line, open[0].labelColumn))
    ? !sheet.rows[line - 1].slice(0, open[0].labelColumn - 1).some((text) => /^(age|alder)/i.test(text))
    : false
}

function goesOn(heading: string, { shape }: Header): boolean {
  return shape === 'long' || shape === 'yearly' || isAgeLabel(heading) || isCalendarYear(heading)
}

function filledRuns(row: string[], { left, right }: CellRange): [left: number, right: number][] {
  const runs: [number, number][] = []
  for (let column = left; column <= Math.min(right, row.length); column++) {
    if (row[column - 1] === '') continue
    const run = runs.at(-1)
    if (run?.[1] === column - 1) run[1] = column
    else runs.push([column, column])
  }
  return runs
}

/**
 * Whether a header only repeats its table's own, as when files are joined end to end. Only a table whose rows carry
 * all their labels can go on past one.
 */
function isRepeatedHeader(sheet: Sheet, block: TableBlock, header: Header): boolean {
  const [first, again] = [block, header].map((each) => headingsOf(sheet, each).map(({ text }) => text))
  const namesSurveys = first.some((text) => headingKind(text) === 'survey')
  const followsData = sheet.rows[header.line - 2].filter((text) => text !== '').length > 1
  return first.join('\n') === again.join('\n') && (namesSurveys || (block.shape === 'long' && followsData))
}

/**
 * Whether an apparent header is only a remark or a row of units that holds a word such as "year", with the table's
 * own rows going on below it.
 */
function isRemarkIn(sheet: Sheet, block: TableBlock, header: Header, next: number | undefined): boolean {
  if (!['yearly', 'long'].includes(header.shape) || block.shape === 'yearly' || next === undefined)
    return false
  const isLabelled = parseAge(textAt(sheet, next, block.labelColumn)) !== null
  const isComment = /^[#*]/.test(textAt(sheet, header.line, header.left))
  const isAsWide = textAt(sheet, next, block.right) !== '' && header.right !== block.right
  const isUnits = header.shape === 'yearly' && header.line === block.line + 1
  return (
    isLabelled &&
    (isComment || isUnits || (isAsWide && (sheet.separator === ' ' || header.shape === 'yearly')))
  )
}

function titleOf(sheet: Sheet, { line, left, right }: Header): string {
  for (const above of sequence(Math.max(line - 3, 1), line - 1).reverse()) {
    const texts = sheet.rows[above - 1]
      .slice(left - 1, sheet.separator === ' ' ? undefined : right)
      .filter(Boolean)
    const words = texts.filter((text) => !isNumeral(text) && !isMissing(text))
    if (words.length < texts.length / 2) return ''
    if (words.some((text) => !headingKind(text) && !/^(sep=|```)/i.test(text))) return texts.join(' ')
  }
  return ''
}

function lastLabelledLine(sheet: Sheet, { line, bottom, labelColumn, right }: TableBlock): number {
  if (labelColumn === 0) {
    return sequence(line + 1, bottom).find((below) => isNumeral(textAt(sheet, below, right))) ?? line
  }
  for (let below = bottom; below > line; below--) {
    const label = textAt(sheet, below, labelColumn)
    if ((parseYear(label) ?? parseAge(label)) !== null) return below
  }
  return line
}

/**
 * In a workbook, ends a table at the first empty row after its last labelled one, since sums and notes often
 * follow.
 */
function trimmed(sheet: Sheet, block: TableBlock): TableBlock {
  if (sheet.separator !== null) return block
  let bottom = lastLabelledLine(sheet, block)
  const isFilled = (line: number): boolean =>
    filledLines(sheet, { ...block, top: line, bottom: line }).length > 0
  while (bottom < block.bottom && isFilled(bottom + 1)) bottom++
  return { ...block, bottom }
}
