import { parseNumber } from '../../../components/fields/number-text'

const MISSING = /^(|na|n\/a|[-–.]|-1|-9|-99|-999)$/i
const AMBIGUOUS = /^[1-9]\d{0,2},\d{3}$/
/** Thousands separators that cannot be a decimal mark: spaces, or a mark that repeats or precedes the other. */
const GROUPED = [
  /^\d{1,3}(\s)\d{3}(\s\d{3})*([.,]\d+)?$/,
  /^\d{1,3}([.,])\d{3}((\1\d{3})+|(\1\d{3})*(?!\1)[.,]\d+)$/,
]

/** Reads what was typed or pasted into a cell. A null value is a blank. */
export function readTypedValue(typed: string): { value: number | null } | { fault: string } {
  const text = typed.trim()
  if (MISSING.test(text)) return { value: null }
  if (AMBIGUOUS.test(text)) {
    return {
      fault: `“${text}” could be ${text.replace(',', '')} or ${text.replace(',', '.')}. Type one of those.`,
    }
  }
  const separator = GROUPED.map((pattern) => pattern.exec(text)?.[1]).find(Boolean)
  const value = parseNumber(separator ? text.replaceAll(separator, '') : text)
  if (!Number.isFinite(value)) {
    return {
      fault: `“${text.slice(0, 40)}” is not a number. Type one, or leave the cell blank if it is missing.`,
    }
  }
  return value < 0 ? { fault: `${text} is negative. Leave the cell blank if it is missing.` } : { value }
}
