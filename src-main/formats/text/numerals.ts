export type DecimalMark = 'point' | 'comma'

const MAX_NUMERAL_LENGTH = 400
const MISSING = /^(|na|n\/a|n\.a\.?|#n\/a|<na>|nan|null|none|missing|nd|\.{1,3}|-{1,3}|[–—…])$/i
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}([, '’])\d{3}(\1\d{3})*(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([. '’])\d{3}(\1\d{3})*(,\d*)?$/,
}

export function isMissing(text: string): boolean {
  return MISSING.test(text)
}

/** Whether it is a usual code for a missing value. Ask only where a negative value cannot be meant. */
export function isSentinel(value: number): boolean {
  return [-1, -9, -99, -999, -9999].includes(value)
}

/** The finite number that the text spells with this decimal mark, or null. */
export function parseNumeral(text: string, mark: DecimalMark): number | null {
  if (text.length > MAX_NUMERAL_LENGTH) return null
  let plain = text
  if (!PLAIN.test(text) || (mark === 'comma' && text.includes('.'))) {
    if (!/[\d０-９]/.test(text)) return null
    plain = inAscii(text)
    const grouped = GROUPED[mark].exec(plain)
    if (grouped) plain = plain.replaceAll(grouped[1], '')
    if (mark === 'comma') plain = plain.includes('.') ? '' : plain.replace(',', '.')
    if (!PLAIN.test(plain)) return null
  }
  const value = Number(plain)
  return Number.isFinite(value) ? value + 0 : null
}

export function isNumeral(text: string): boolean {
  return (parseNumeral(text, 'point') ?? parseNumeral(text, 'comma')) !== null
}

/** Reads a whole number, also when written "12.0" or "12,0". "12,000" is refused, since it may be thousands. */
export function parseWhole(text: string): number | null {
  if (/^\d{1,9}$/.test(text)) return Number(text)
  const plain = text.length > MAX_NUMERAL_LENGTH ? '' : inAscii(text).replace(',', '.')
  if (!PLAIN.test(plain) || /^[1-9]\d{0,2},000$/.test(text)) return null
  const value = Number(plain)
  return Number.isSafeInteger(value) ? value + 0 : null
}

/** Turns full-width digits, typeset minus signs, thin spaces and Fortran's "D" exponent into plain ASCII. */
function inAscii(text: string): string {
  if (/^[\d.,-]*$/.test(text)) return text
  return text
    .replace(/[\uFF0B-\uFF19]/g, (character) => character.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/\s/g, ' ')
    .replace(/(?<=\d)d(?=[+-]\d)/i, 'e')
}
