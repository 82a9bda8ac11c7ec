export type DecimalMark = 'point' | 'comma'

const MAX_NUMERAL_LENGTH = 400
const MAX_PLAIN_LENGTH = 30
const [POINT, ZERO] = ['.', '0'].map((character) => character.charCodeAt(0))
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

/**
 * Nearly every field is digits, with at most one point. This gives its count of decimals, 0 without a point, and -1
 * for any other text.
 */
export function plainDecimals(text: string): number {
  const { length } = text
  let point = -1
  for (let at = 0; at < length; at++) {
    const code = text.charCodeAt(at)
    if (code === POINT && point < 0 && at > 0 && at < length - 1) point = at
    else if (code < ZERO || code > ZERO + 9) return -1
  }
  return length === 0 || length > MAX_PLAIN_LENGTH ? -1 : point < 0 ? 0 : length - 1 - point
}

/** The finite number that the text spells with this decimal mark, or null. */
export function parseNumeral(text: string, mark: DecimalMark): number | null {
  const decimals = plainDecimals(text)
  if (decimals === 0 || (decimals > 0 && mark === 'point')) return Number(text)
  if (text.length > MAX_NUMERAL_LENGTH || /^[a-z]/i.test(text)) return null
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
  return plainDecimals(text) >= 0 || (parseNumeral(text, 'point') ?? parseNumeral(text, 'comma')) !== null
}

/** Reads a whole number, also when written "12.0" or "12,0". "12,000" is refused, since it may be thousands. */
export function parseWhole(text: string): number | null {
  if (text.length < 10 && plainDecimals(text) === 0) return Number(text)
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
