import { describeRuns } from '@shared/settings/option-text'

/** Reads typed numbers, with a decimal point or comma. Text that could mean two things is refused. */

/**
 * A value, or why the text is ambiguous. Text that is not a number gives NaN, since only the field can word that
 * error.
 */
export type ParseResult<Value> = { value: Value } | { ambiguity: string }

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i
/** Matches "1,234" and "1.234", whose mark may be a thousands separator or a decimal mark. */
const ONE_GROUP = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/
/** Thousands separators that cannot be a decimal mark: spaces, or a mark that repeats or precedes the other. */
const GROUPED = [
  /^[+-]?[1-9]\d{0,2}(\s)\d{3}(\1\d{3})*([.,]\d+)?$/,
  /^[+-]?[1-9]\d{0,2}([.,])\d{3}((\1\d{3})+|(\1\d{3})*(?!\1)[.,]\d+)$/,
]
const DECIMAL_COMMA = /^[+-]?\d+,\d+(e[+-]?\d+)?$/i
/** Nobody writes a number as "000" or "05", so in a list that must be the end of the number before it. */
const TAIL = /^0\d/

const tidy = (typed: string): string => typed.trim().replaceAll('−', '-')

function plainNumber(text: string): number {
  const value = PLAIN.test(text) ? Number(text) : NaN
  return Number.isFinite(value) ? value : NaN
}

/** Reads one number. If it must be `whole`, a comma before three digits is a thousands separator. */
export function readNumber(typed: string, whole = false): ParseResult<number> {
  const text = tidy(typed)
  const mark = ONE_GROUP.exec(text)?.[1]
  if (mark === (whole ? '.' : ',')) {
    const [large, small] = ['', '.'].map((put) => Number(text.replace(mark, put)))
    return { ambiguity: `“${text}” could be ${large} or ${small}. Type the one that you mean.` }
  }
  const separator = whole && mark ? mark : GROUPED.map((pattern) => pattern.exec(text)?.[1]).find(Boolean)
  return { value: plainNumber((separator ? text.replaceAll(separator, '') : text).replace(',', '.')) }
}

/** Like `readNumber`, but gives NaN for ambiguous text too. */
export function parseNumber(text: string): number {
  const read = readNumber(text)
  return 'value' in read ? read.value : NaN
}

/** Whether the commas in one word of a list are within a number or between numbers. Undefined if it could be either. */
function commaRole(word: string, list: string, whole: boolean): 'within' | 'between' | undefined {
  const hasTail = word.split(',').some((piece) => TAIL.test(piece))
  if (whole) return hasTail ? 'within' : ONE_GROUP.test(word) && word.includes(',') ? undefined : 'between'
  if (!word.includes(',') || word.includes('.')) return hasTail ? undefined : 'between'
  if (!DECIMAL_COMMA.test(word) || list.includes('.')) return undefined
  return /^[+-]?0,/.test(word) || list.includes(';') || ONE_GROUP.test(word) ? 'within' : undefined
}

/**
 * Reads a list of numbers separated by spaces or semicolons. A comma separates too, unless it is clearly part of a
 * number.
 */
export function readNumbers(typed: string, whole = false): ParseResult<number[]> {
  const list = tidy(typed)
  const values: number[] = []
  for (const word of list.split(/,*[\s;]+,*|^,+|,+$/).filter(Boolean)) {
    const role = /^[\d.,e+-]+$/i.test(word) ? commaRole(word, list, whole) : 'within'
    if (role === undefined || TAIL.test(word)) {
      const remedy = whole ? 'Write no thousands separator' : 'Write decimals with a point'
      const doubt = TAIL.test(word) ? list : word
      return {
        ambiguity: `“${doubt}” could be one number or more. ${remedy}, and put a space between values.`,
      }
    }
    for (const piece of role === 'within' ? [word] : word.split(',')) {
      const read = readNumber(piece, whole)
      if ('ambiguity' in read) return read
      values.push(read.value)
    }
  }
  return { value: values }
}

/**
 * Help text that shows how a list with commas was read, since "0,2" is one decimal to some users and two values to
 * others.
 */
export function confirmDecimals(typed: string, whole = false): string | undefined {
  const read = readNumbers(typed, whole)
  const hasComma = !whole && !typed.includes('.') && /\d,\d/.test(typed)
  return hasComma && 'value' in read ? `Read as ${read.value.join(', ')}.` : undefined
}

/** Reads "1990-1993, 1997" as those of the `known` numbers that it covers. Blank is undefined: all of them. */
export function readRanges(
  text: string,
  known: number[],
  lacking = 'No index has',
): { values?: number[]; error?: string } {
  const pieces = text
    .replace(/(\d)\s*(?:[-–:]|to)\s*(?=-?\d)/g, '$1~')
    .split(/[\s,;]+/)
    .filter(Boolean)
  if (pieces.length === 0) return {}
  const values = new Set<number>()
  for (const piece of pieces) {
    if (!/^-?\d+(~-?\d+)?$/.test(piece)) return { error: 'Enter whole numbers or ranges, split by commas.' }
    const ends = piece.split('~').map(Number)
    const covered = known.filter((value) => value >= Math.min(...ends) && value <= Math.max(...ends))
    if (covered.length === 0)
      return { error: `${lacking} ${ends.join('–')}. Choose among ${describeRuns(known)}.` }
    for (const value of covered) values.add(value)
  }
  return { values: [...values].sort((a, b) => a - b) }
}

/** The value if the field accepts it, or else what to tell the user. */
export function validate<Value>(
  read: ParseResult<Value>,
  accepts: (value: Value) => boolean,
  expected: string,
): { value: Value } | { error: string } {
  if ('ambiguity' in read) return { error: read.ambiguity }
  return !Number.isNaN(read.value) && accepts(read.value) ? read : { error: `Enter ${expected}.` }
}
