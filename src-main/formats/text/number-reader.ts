import { quoted } from '../read-log'
import { FREE_FORMAT, placeIn, type Field, type Sheet } from '../sheet'
import type { ReadContext } from '../source'
import { isMissing, isNumeral, parseNumeral, plainDecimals, type DecimalMark } from './numerals'

export type ReadNumber = (field: Field) => number | null

/**
 * Infers a table's decimal mark from all its values, asking the user if it is ambiguous, and returns a function
 * that reads a field. That gives null for a missing value, and for a bad one, which it reports.
 */
export function numberReader(sheet: Sheet, values: Field[], context: ReadContext): ReadNumber {
  const isCorrected = (field: Field): boolean => sheet.corrected.get(field.line)?.has(field.column) ?? false
  const typed = values.filter((field) => !sheet.isStoredNumber(field))
  const mark = context.choices.decimal ?? inferDecimalMark(sheet, typed, context)
  const other = mark === 'point' ? 'comma' : 'point'
  return (field) => {
    if (sheet.isStoredNumber(field)) return Number(field.text)
    const value = parseNumeral(field.text, mark)
    if (value !== null || isMissing(field.text)) return value
    const otherwise = parseNumeral(field.text, other)
    if (otherwise !== null && isCorrected(field)) return otherwise
    if (context.role === 'catch' && isPercentage(field.text)) {
      context.log.refuse({
        code: 'catch-as-shares',
        place: placeIn(sheet, field),
        cause: `${quoted(field.text)} is a share, and the catch must be in numbers.`,
        remedy: "Multiply each year's shares by its total catch in numbers.",
      })
      return null
    }
    context.log.refuse({
      place: placeIn(sheet, field),
      ...(otherwise === null
        ? {
            code: 'not-a-number',
            cause: `${quoted(field.text)} is not a number.`,
            remedy: 'Correct it, or write NA if the value is missing.',
          }
        : {
            code: 'mixed-decimal-marks',
            cause: `${quoted(field.text)} has a decimal ${other}, but the table is read with a decimal ${mark}.`,
            remedy: 'Write every number with the same decimal mark.',
          }),
    })
    return null
  }
}

function isPercentage(text: string): boolean {
  return text.endsWith('%') && isNumeral(text.slice(0, -1).trim())
}

interface MarkEvidence {
  /** For each mark, how many values are numbers only if it is the decimal mark. */
  only: Record<DecimalMark, number>
  /** Ambiguous values such as 1,234, by the mark that they hold. */
  open: Record<DecimalMark, Field[]>
  hasGroupedThousands: boolean
  hasBareThousands: boolean
  hasBareWholes: boolean
}

function collectEvidence(values: Field[]): MarkEvidence {
  const evidence: MarkEvidence = {
    only: { point: 0, comma: 0 },
    open: { point: [], comma: [] },
    hasGroupedThousands: false,
    hasBareThousands: false,
    hasBareWholes: false,
  }
  for (const field of values) {
    const { text } = field
    evidence.hasBareThousands ||= /^\d{4}/.test(text)
    evidence.hasBareWholes ||= /^[1-9]\d{1,2}$/.test(text)
    const decimals = plainDecimals(text)
    // Only before three digits can a point separate thousands.
    if (decimals > 0 && decimals !== 3) evidence.only.point++
    if (decimals >= 0 ? decimals !== 3 : !/[.,]/.test(text)) continue
    const point = parseNumeral(text, 'point')
    const comma = parseNumeral(text, 'comma')
    if (point === comma) continue
    if (point !== null && comma !== null) {
      evidence.open[text.includes('.') ? 'point' : 'comma'].push(field)
    } else {
      evidence.only[point === null ? 'comma' : 'point']++
      evidence.hasGroupedThousands ||= /[.,]\d{3}[.,]/.test(text)
    }
  }
  return evidence
}

function inferDecimalMark(sheet: Sheet, values: Field[], { id, log }: ReadContext): DecimalMark {
  const evidence = collectEvidence(values)
  const mark = evidence.only.comma > evidence.only.point ? 'comma' : 'point'
  const ambiguous = firstAmbiguousValue(evidence, mark, sheet.separator)
  if (!ambiguous) return mark
  const answers = (['point', 'comma'] as const).map((value) => ({
    label: `Decimal ${value}: ${ambiguous.text} is ${parseNumeral(ambiguous.text, value) ?? ''}`,
    value,
  }))
  const [small, large] = [ambiguous.text.replace(',', '.'), ambiguous.text.replace(/[.,]/, '')]
  log.ask(
    {
      code: 'ambiguous-decimal',
      place: placeIn(sheet, ambiguous),
      cause: `${quoted(ambiguous.text)} is ambiguous: it may mean ${small} or ${large}.`,
      remedy: 'Say which decimal mark the file uses.',
    },
    { part: id, key: 'decimal', answers, flag: '--decimal [FILE=]point|comma' },
  )
  return mark
}

function firstAmbiguousValue(
  evidence: MarkEvidence,
  mark: DecimalMark,
  separator: string | null,
): Field | undefined {
  const { only, open } = evidence
  const asThousands = open[mark === 'point' ? 'comma' : 'point'].at(0)
  if (only[mark] > 0) {
    // If other large numbers have no thousands separator, the other mark is as likely to be a typing error as a
    // separator.
    return evidence.hasBareThousands && !evidence.hasGroupedThousands ? asThousands : undefined
  }
  if (asThousands) return asThousands
  // A point is taken as a decimal point, unless the file looks to be from a country where it separates thousands.
  // In a workbook, such a number may have been stored as text for that very reason.
  const looksGrouped =
    separator === ';' ||
    separator === null ||
    (separator !== ',' && separator !== FREE_FORMAT && evidence.hasBareWholes)
  return looksGrouped && !evidence.hasBareThousands ? open.point.at(0) : undefined
}
