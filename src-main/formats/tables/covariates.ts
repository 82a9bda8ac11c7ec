import type { Covariates } from '@shared/stock/stock'
import { quoted } from '../read-log'
import { fieldAt, placeIn, sourceOf, textAt, type Sheet } from '../sheet'
import { isFewEnough } from '../size-limits'
import type { ReadContext } from '../source'
import { unguardText } from '../text/formula-guard'
import { numberReader } from '../text/number-reader'
import { isMissing, isNumeral, isSentinel } from '../text/numerals'
import type { TableBlock } from './blocks'
import { dataLines, isCounter } from './body'
import { headingsOf } from './header'
import { parseYear } from './headings'

const ROW_NUMBERS = /^(X|\.{3}1|Unnamed: 0|[Rr]ow|id|ID)$/
/**
 * A unit after a number. Such a column is kept as a covariate, for the user to correct, and not skipped as remarks.
 */
const UNIT = /\s?(%|‰|°\s?[CF]?)$/
const DECIMAL_CODE = /^-99+\.9+$/

type Value = Covariates['series'][number]['values'][number]

/** Reads a table that has a column of years and a column for each covariate. */
export function readCovariates(sheet: Sheet, block: TableBlock, context: ReadContext): Covariates {
  const { log } = context
  const source = sourceOf(sheet)
  const lines = dataLines(sheet, block, { noun: 'a year', isValid: (text) => parseYear(text) !== null }, log)
  const headings = headingsOf(sheet, block).filter(({ text, column }) => {
    const texts = lines.map((line) => textAt(sheet, line, column))
    if (text === '' || column === block.labelColumn) return false
    if (ROW_NUMBERS.test(text) && isCounter(sheet, lines, column)) return false
    return texts.some((each) => isNumeral(each.replace(UNIT, ''))) || texts.every(isMissing)
  })
  if (!isFewEnough('covariates', headings.length, source, log)) return { source, series: [] }
  const fields = headings.map(({ column }) => lines.map((line) => fieldAt(sheet, line, column)))
  const read = numberReader(sheet, fields.flat(), context)

  const series = headings.map(({ text }, at) => {
    const name = unguardText(text).normalize()
    const byYear = new Map<number, Value>()
    for (const field of fields[at]) {
      const year = parseYear(textAt(sheet, field.line, block.labelColumn)) ?? 0
      const number = read(field)
      // A covariate may well be -1 or -9, so only the larger codes mean that it is missing.
      const value = number !== null && isSentinel(number) && number < -9 ? null : number
      const earlier = byYear.get(year)
      if (!earlier) byYear.set(year, { year, value, line: field.line, column: field.column })
      else if (earlier.value !== value) {
        const cause = `The covariate ${quoted(name)} is given twice for ${year}, with different values; the first is on line ${earlier.line ?? ''}.`
        log.refuse({
          code: 'duplicate-cell',
          place: placeIn(sheet, field),
          cause,
          remedy: 'Remove one of them.',
        })
      }
    }
    const values = [...byYear.values()].sort((a, b) => a.year - b.year)
    warnOfCodes(sheet, name, values, context)
    return { name, values }
  })
  return { source, series }
}

function warnOfCodes(sheet: Sheet, name: string, values: Value[], { log }: ReadContext): void {
  const negative = values.filter(({ value }) => (value ?? 0) < 0)
  const areCodes = negative.every(({ value }) => isSentinel(value ?? 0))
  const code = negative.find(({ value }) => areCodes || DECIMAL_CODE.test(String(value)))
  if (!code) return
  const message = `The covariate ${quoted(name)} is ${code.value ?? ''} in ${code.year}, which is read as a value. If it is missing, write NA.`
  log.warn('covariate-code', message, placeIn(sheet, code))
}
