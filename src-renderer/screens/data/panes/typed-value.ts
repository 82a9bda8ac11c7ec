import { parseNumber } from '../../../components/fields/number-text'

const MISSING = /^(|na|n\/a|[-–.]|-1|-9|-99|-999)$/i
const AMBIGUOUS = /^\+?[1-9]\d{0,2},\d{3}$/
/** Thousands separators that cannot be a decimal mark: spaces, or a mark that repeats or precedes the other. */
const GROUPED = [
  /^\d{1,3}(\s)\d{3}(\s\d{3})*([.,]\d+)?$/,
  /^\d{1,3}([.,])\d{3}((\1\d{3})+|(\1\d{3})*(?!\1)[.,]\d+)$/,
]

/** Says so if the comma could be a decimal mark or could group thousands. */
export function doubtOf(typed: string): string | undefined {
  const text = typed.trim()
  if (!AMBIGUOUS.test(text)) return undefined
  return `“${text}” could be ${text.replace(',', '')} or ${Number(text.replace(',', '.'))}. Type one of those.`
}

/** A correction takes its file's decimal mark, but nobody who types 100,000 in any file means 100. */
export function doubtOfCorrection(typed: string): string | undefined {
  return typed.trim().endsWith(',000') ? doubtOf(typed) : undefined
}

/** Reads what was typed or pasted into a cell. A null value is a blank. */
export function readTypedValue(typed: string): { value: number | null } | { fault: string } {
  const text = typed.trim()
  if (MISSING.test(text)) return { value: null }
  const doubt = doubtOf(text)
  if (doubt) return { fault: doubt }
  const separator = GROUPED.map((pattern) => pattern.exec(text)?.[1]).find(Boolean)
  const value = parseNumber(separator ? text.replaceAll(separator, '') : text)
  if (!Number.isFinite(value)) {
    return {
      fault: `“${text.slice(0, 40)}” is not a number. Type one, or leave the cell blank if it is missing.`,
    }
  }
  return value < 0 ? { fault: `${text} is negative. Leave the cell blank if it is missing.` } : { value }
}
