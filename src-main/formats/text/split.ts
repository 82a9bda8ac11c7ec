import Papa from 'papaparse'
import { splitAligned } from './aligned'
import { isNumeral } from './numerals'

const SEPARATORS = ['\t', ';', ',', '|', ' ']
const SAMPLE_LINES = 300
const SAMPLE_WIDTH = 2000
/**
 * A separator later in the list must beat an earlier one's score by this factor, since titles and names split at
 * spaces too.
 */
const MARGIN = 1.15
const MARGIN_FOR_SPACES = 1.5
const RUN_TOGETHER = /[\d"]\s?[\t;|]|[\t;|]\s?[-\d"]|(^|\s)[\d.,]+\s+-?[\d.,]+(\s|$)|\d,[^,]*,\d/
/** One number with a decimal comma, perhaps after or below its name, as in "M = 0,2". */
const LONE_DECIMAL = /^(?:[^,\n]*[\s=:])?([+-]?\d*,\d+(?:e[+-]?\d+)?)$/i

/** Splits a table's lines into trimmed fields, with one row for each line. */
export function splitDelimited(lines: string[]): { rows: string[][]; separator: string } {
  const declared = /^"?sep=(.)"?[;,\s]*$/i.exec(lines[0])?.[1]
  const separator = declared ?? sniffSeparator(lines)
  const lone = declared === undefined && separator === ',' ? splitLoneDecimal(lines) : undefined
  if (lone) return { rows: lone, separator: ' ' }
  const rows = splitAt(separator, declared === undefined ? lines : lines.with(0, ''))
  if (declared !== undefined) rows[0] = [`sep=${declared}`]
  return { rows, separator }
}

/** With no second row to compare, a decimal comma would pass for a separator. */
function splitLoneDecimal(lines: string[]): string[][] | undefined {
  const filled = lines.map((line) => line.trim()).filter(Boolean)
  const number = filled.length > 2 ? undefined : LONE_DECIMAL.exec(filled.join('\n'))?.[1]
  if (number === undefined) return undefined
  return lines.map((line) => {
    const at = line.lastIndexOf(number)
    return at < 0 ? [tidy(line)] : [tidy(line.slice(0, at)), number].filter(Boolean)
  })
}

function splitAt(separator: string, lines: string[]): string[][] {
  if (separator === ' ') return splitAligned(lines)
  if (!lines.some((line) => line.includes('"'))) return lines.map((line) => line.split(separator).map(tidy))
  const parse = (text: string): Papa.ParseResult<string[]> =>
    Papa.parse<string[]>(text, { delimiter: separator, newline: '\n' })
  const whole = parse(lines.join('\n'))
  // A stray quote must not swallow the lines below it.
  if (whole.errors.length > 0) {
    return lines.map((line) => {
      const own = line.includes('"') ? parse(line) : null
      return (own?.errors.length === 0 ? own.data[0] : line.split(separator)).map(tidy)
    })
  }
  const rows: string[][] = []
  for (const fields of whole.data) {
    rows.push(fields.map(tidy))
    // Line breaks inside quotes leave empty rows, so that line numbers stay those of an editor.
    for (const field of fields) {
      for (let at = field.indexOf('\n'); at >= 0; at = field.indexOf('\n', at + 1)) rows.push([])
    }
  }
  return rows
}

function tidy(field: string): string {
  const text = field.trim()
  return text.startsWith('"') && /^"[^"]*"$/.test(text) ? text.slice(1, -1).trim() : text
}

/**
 * Picks the separator that best turns the lines into rows of numbers. Just counting fields would be misled by
 * decimal commas.
 */
function sniffSeparator(lines: string[]): string {
  const sample = lines
    .filter((line) => /[^\s,;]/.test(line))
    .slice(0, SAMPLE_LINES)
    .map((line) => line.slice(0, SAMPLE_WIDTH))
  let best = { separator: SEPARATORS.find((mark) => sample.at(0)?.includes(mark)) ?? ';', score: 0 }
  for (const separator of SEPARATORS) {
    const score = splitAt(separator, sample).reduce((sum, row) => sum + rowScore(row), 0)
    if (score > best.score * (separator === ' ' ? MARGIN_FOR_SPACES : MARGIN)) best = { separator, score }
  }
  return best.separator
}

function rowScore(row: string[]): number {
  if (row.length < 2) return 0
  const numerals = row.filter(isNumeral).length
  const clumps = row.filter((text) => !isNumeral(text) && RUN_TOGETHER.test(text)).length
  if (numerals + clumps === 0) return 0.2
  if (clumps === 0) return numerals >= row.filter((text) => /\p{L}/u.test(text)).length ? 1 : 0.6
  return (0.5 * numerals) / (numerals + clumps)
}
