import { headingKind } from '../tables/headings'
import { contentLines, isProse, leadingValues, splitFreeFormat, integersOn, type Line } from './lines'
import { isFleetAt } from './tuning'

const HEAD_LINES = 200
const HEAD_WIDTH = 2000
/** How many lines of title may come before the header. */
const MAX_TITLE_LENGTH = 5

export interface LowestoftKind {
  format: 'lowestoft' | 'lowestoft-tuning' | 'lowestoft-index'
  /** Whether commas or semicolons part the fields, as after a spreadsheet has saved the file. */
  atPunctuation: boolean
}

export function detectLowestoft(lines: string[]): LowestoftKind | null {
  const head = lines.slice(0, HEAD_LINES).map((line) => line.slice(0, HEAD_WIDTH))
  const hasListedYears = head
    .slice(0, MAX_TITLE_LENGTH + 3)
    .some((line) => /^\s*\d{4}, \d{4}[\s,]*$/.test(line))
  for (const atPunctuation of hasListedYears ? [true] : [false, true]) {
    const content = contentLines(splitFreeFormat(head, atPunctuation))
    if (isTuning(content)) return { format: 'lowestoft-tuning', atPunctuation }
    if (findMatrixHeader(content) >= 0) return { format: 'lowestoft', atPunctuation }
    if (isIndex(content)) return { format: 'lowestoft-index', atPunctuation }
  }
  // If its first fleet's header is damaged, a tuning file can still be known by line 2: 100 plus its number of
  // fleets.
  const [, code, name] = contentLines(splitFreeFormat(head.slice(0, 3), false)) as (Line | undefined)[]
  const [count] = integersOn(code, 1) ?? [0]
  const isCounted =
    count > 100 && count < 200 && code?.fields.length === 1 && name !== undefined && isProse(name)
  return isCounted ? { format: 'lowestoft-tuning', atPunctuation: false } : null
}

/**
 * Finds a Lowestoft table's line of years, which the lines of ages and of the format code follow. -1 if there is
 * none.
 */
export function findMatrixHeader(lines: Line[]): number {
  return lines.slice(0, MAX_TITLE_LENGTH + 2).findIndex((line, at) => {
    if (at === 0 || !lines.slice(0, at - 1).every((title, count) => count === 0 || isProse(title)))
      return false
    const years = integersOn(line, 2)
    const matches = [years, integersOn(lines.at(at + 1), 2), integersOn(lines.at(at + 2), 1)].filter(
      Boolean,
    ).length
    if (matches === 3) return true
    // The first rows of a table of age and maturity look like the codes.
    if (lines[0].fields.length === 2 && headingKind(lines[0].fields[0].text) === 'age') return false
    // A header that has one bad line or is cut short is still recognised, by the sex and type codes above it, so
    // that its fault can be reported.
    const codes = integersOn(lines[at - 1], 2)
    const hasYears = years === null || years[0] > 1000
    const isWhole = lines.length > at + 2
    return codes !== null && codes[0] <= 2 && codes[1] <= 30 && hasYears && matches >= (isWhole ? 2 : 1)
  })
}

function isTuning(lines: Line[]): boolean {
  return lines.slice(0, MAX_TITLE_LENGTH + 3).some((_, at) => isFleetAt(lines, at))
}

function isIndex(lines: Line[]): boolean {
  const start = lines.slice(0, 2).findLastIndex((line) => integersOn(line, 1) !== null)
  const entries = lines.slice(start + 1, start + 9)
  const names = entries.filter(({ fields }) =>
    /^\*+$|[\w)]\.[a-z]\w{0,3}"?$/i.test(fields.at(-1)?.text ?? ''),
  )
  // Commas rule a line out: a CSV row is one word too, and its "1990,0" could pass for the index's code line.
  const words = entries.filter(
    (line) => line.fields.length === 1 && leadingValues(line) === 0 && !/[,;]/.test(line.fields[0].text),
  )
  return start >= 0 && ((names.length >= 2 && names.length >= entries.length / 2) || words.length === 8)
}
