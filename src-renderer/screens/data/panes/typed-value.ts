import { readNumber } from '@shared/number-text'

const MISSING = /^(|na|n\/a|[-–.]|-1|-9|-99|-999)$/i

/** Returns a message if the comma could be either a decimal mark or a thousands separator. */
export function ambiguityOf(typed: string): string | undefined {
  const read = readNumber(typed)
  return 'ambiguity' in read ? read.ambiguity : undefined
}

/**
 * A correction is read with its file's decimal mark, so it is ambiguous only if it ends in ",000": nobody types
 * 100,000 to mean 100.
 */
export function ambiguityOfCorrection(typed: string): string | undefined {
  return typed.trim().endsWith(',000') ? ambiguityOf(typed) : undefined
}

/** Reads what was typed or pasted into a cell. A null value is a blank. */
export function readTypedValue(typed: string): { value: number | null } | { fault: string } {
  const text = typed.trim()
  if (MISSING.test(text)) return { value: null }
  const read = readNumber(text)
  if ('ambiguity' in read) return { fault: read.ambiguity }
  const { value } = read
  if (!Number.isFinite(value)) {
    return {
      fault: `“${text.slice(0, 40)}” is not a number. Type one, or leave the cell blank if it is missing.`,
    }
  }
  return value < 0 ? { fault: `${text} is negative. Leave the cell blank if it is missing.` } : { value }
}
