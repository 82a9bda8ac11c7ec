import { isBiologyRole, isSpawningShare } from '@shared/stock/biology'
import type { AgeTable, Cell } from '@shared/stock/stock'
import { stemOf } from '../file-names'
import { quoted } from '../read-log'
import { proposeBiologyForMatrix } from '../roles/biology-hints'
import { proposeForMatrix } from '../roles/matrix-role'
import { placeIn, sequence, sourceOf, type Field, type Sheet } from '../sheet'
import {
  isKnownByAge,
  knownAs,
  refuseRole,
  type PartContents,
  type ReadContext,
  type Source,
} from '../source'
import { numberReader } from '../text/number-reader'
import { parseWhole } from '../text/numerals'
import { findMatrixHeader } from './detect'
import { contentLines, leadingValues, lineText, readSpan, takeRows, integersOn, type Line } from './lines'
import { markPlusYears, readAgeRange, readAgeTag, readTag } from './tags'

/** For each of Lowestoft's data format identifiers, whether the values vary by year and by age. */
const FORMATS = new Map([
  [1, { byYear: true, byAge: true }],
  [2, { byYear: false, byAge: true }],
  [3, { byYear: false, byAge: false }],
  [5, { byYear: true, byAge: false }],
])

export function matrixSource(sheet: Sheet): Source {
  const lines = contentLines(sheet.rows)
  const start = Math.max(findMatrixHeader(lines), 1)
  const title = lineText(sheet, start > 1 ? lines[0].line : 1)
  const typeCode = integersOn(lines.at(start - 1), 2)?.[1] ?? null
  const isByAge = integersOn(lines.at(start + 2), 1)?.[0] !== 5
  const biology = proposeBiologyForMatrix(sheet.file, title, typeCode)
  return {
    part: { id: sheet.file, file: sheet.file, format: 'lowestoft' },
    place: sourceOf(sheet),
    proposal: proposeForMatrix({ file: sheet.file, title, typeCode, isByAge }),
    // One catch weight a year is the total in tonnes.
    biology: isByAge || (biology && biology.role !== 'catch-weights' && !biology.isGuess) ? biology : null,
    read: (context) => readMatrix(sheet, title, lines.slice(start), context),
  }
}

function readMatrix(sheet: Sheet, title: string, lines: Line[], context: ReadContext): PartContents {
  const { role, log, choices } = context
  if (!['catch', 'survey'].includes(role) && !isKnownByAge(role)) {
    return refuseRole(context, sourceOf(sheet), 'a Lowestoft table by year and age')
  }
  const header = readHeader(sheet, lines, context)
  if (!header) return {}
  const { years, ages, byYear, byAge } = header
  if (role !== 'mortality' && !isSpawningShare(role) && !byAge && byYear) {
    return refuseRole(
      context,
      placeIn(sheet, lines[2]),
      'a table of one total a year (format 5), with no ages',
    )
  }

  const yearCount = years.last - years.first + 1
  const isOneLine = byYear && !byAge && leadingValues(lines.at(3)) >= yearCount
  const body = isOneLine
    ? lines[3].fields.map((field) => ({ line: field.line, fields: [field] }))
    : withoutRepeats(lines.slice(3), byYear)
  const shape = {
    subject: 'The table',
    years: byYear ? years : { first: years.first, last: years.first },
    width: byAge ? ages.last - ages.first + 1 : 1,
    rowHolds: `one for each of ages ${ages.first}-${ages.last}`,
    lastHeaderLine: lines[2].line,
  }
  const rows = takeRows(sheet, body, shape, log)
  const read = numberReader(sheet, rows.flat(), context)
  const values = rows.map((row) => row.map(read))
  const cellsOf = (year: number): Cell[] =>
    sequence(ages.first, ages.last).map((age) => {
      const [row, column] = [byYear ? year - years.first : 0, byAge ? age - ages.first : 0]
      const field: Field | undefined = rows.at(row)?.at(column)
      return {
        year,
        age,
        value: values.at(row)?.at(column) ?? null,
        line: field?.line,
        column: field?.column,
      }
    })
  const allYears = sequence(years.first, years.last)
  const isRepeated = isKnownByAge(role) && !byYear
  const table: AgeTable = {
    source: sourceOf(sheet),
    axis: 'age',
    cells: isRepeated ? cellsOf(years.first) : allYears.flatMap(cellsOf),
    plusAge: lines[1].fields[1].text.endsWith('+') ? ages.last : readAgeTag(title, 'plus age'),
  }

  markPlusYears(title, 'plus years', table.cells)

  if (role === 'catch')
    return {
      catch: table,
      title,
      plusGroup: readTag(title, 'plus group') === 'none' ? 'none' : undefined,
      meanFAges: readAgeRange(readTag(title, 'mean F ages')),
    }
  if (role === 'survey') {
    return {
      surveys: [{ ...table, name: choices.surveyName ?? stemOf(sheet.file), timing: null, biomass: false }],
      title,
    }
  }
  const constant =
    !isBiologyRole(role) && !byYear && !byAge && readTag(title, 'constant') ? table.cells[0].value : null
  return knownAs(role, constant ?? (isRepeated ? { over: 'years', table, years: allYears } : table))
}

/** A row for all years is sometimes written out for each of them. */
function withoutRepeats(rows: Line[], byYear: boolean): Line[] {
  const textOf = ({ fields }: Line): string => fields.map(({ text }) => text).join(' ')
  const isRepeated =
    !byYear && rows.length > 1 && rows[0].fields.length > 1 && new Set(rows.map(textOf)).size === 1
  return isRepeated ? rows.slice(0, 1) : rows
}

interface MatrixHeader {
  years: { first: number; last: number }
  ages: { first: number; last: number }
  byYear: boolean
  byAge: boolean
}

function readHeader(sheet: Sheet, lines: Line[], { log }: ReadContext): MatrixHeader | null {
  if (lines.length < 3) {
    log.refuse({
      code: 'truncated',
      place: placeIn(sheet, { line: lines.at(-1)?.line }),
      cause: 'The file ends inside its header.',
      remedy: 'It is cut short: copy or export it again.',
    })
    return null
  }
  const years = readSpan(sheet, lines[0], 'years', log)
  const ages = readSpan(sheet, lines[1], 'ages', log)
  const [code] = lines[2].fields
  const format = FORMATS.get(parseWhole(code.text) ?? 0)
  if (!format) {
    log.refuse({
      code: 'bad-header',
      place: placeIn(sheet, code),
      cause: `${quoted(code.text)} is not a data format identifier that can be read.`,
      remedy:
        'Write 1 for a row a year, 2 for one row for all years, 3 for one number, or 5 for a number a year.',
    })
  }
  return years && ages && format ? { years, ages, ...format } : null
}
