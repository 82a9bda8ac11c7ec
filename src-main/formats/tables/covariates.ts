import type { Covariates } from '@shared/stock/stock'
import { quoted } from '../report'
import { fieldAt, placeIn, sourceOf, textAt, type Sheet } from '../sheet'
import { isFewEnough } from '../size-limits'
import type { Reading } from '../source'
import { unguardText } from '../text/formula-guard'
import { numberReader } from '../text/number-reader'
import { isMissing, isNumeral, isSentinel } from '../text/numerals'
import type { Block } from './blocks'
import { dataLines } from './body'
import { headingsOf } from './header'
import { parseYear } from './headings'

type Value = Covariates['series'][number]['values'][number]

/** A column of years, and a column for each covariate. */
export function readCovariates(sheet: Sheet, block: Block, reading: Reading): Covariates {
  const { report } = reading
  const source = sourceOf(sheet)
  const lines = dataLines(
    sheet,
    block,
    { noun: 'a year', isValid: (text) => parseYear(text) !== null },
    report,
  )
  const headings = headingsOf(sheet, block).filter(({ text, column }) => {
    const texts = lines.map((line) => textAt(sheet, line, column))
    return text !== '' && column !== block.labelColumn && (texts.some(isNumeral) || texts.every(isMissing))
  })
  if (!isFewEnough('covariates', headings.length, source, report)) return { source, series: [] }
  const fields = headings.map(({ column }) => lines.map((line) => fieldAt(sheet, line, column)))
  const read = numberReader(sheet, fields.flat(), reading)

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
        report.refuse({
          code: 'duplicate-cell',
          place: placeIn(sheet, field),
          cause,
          remedy: 'Remove one of them.',
        })
      }
    }
    const values = [...byYear.values()].sort((a, b) => a.year - b.year)
    warnOfCodes(sheet, name, values, reading)
    return { name, values }
  })
  return { source, series }
}

function warnOfCodes(sheet: Sheet, name: string, values: Value[], { report }: Reading): void {
  const negative = values.filter(({ value }) => (value ?? 0) < 0)
  if (negative.length === 0 || !negative.every(({ value }) => isSentinel(value ?? 0))) return
  const message = `The covariate ${quoted(name)} is ${negative[0].value ?? ''} in ${negative[0].year}, which is read as a value. If it is missing, write NA.`
  report.warn('covariate-code', message, placeIn(sheet, negative[0]))
}
