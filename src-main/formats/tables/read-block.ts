import { isSpawningShare } from '@shared/stock/biology'
import { LIMITS } from '@shared/stock/limits'
import type { AgeTable } from '@shared/stock/stock'
import { spanOf } from '@shared/stock/summary'
import { readAgeRange } from '../lowestoft/tags'
import { quotedList, type ReadLog } from '../read-log'
import { placeIn, sourceOf, textAt, type Sheet } from '../sheet'
import { isWithinLimit } from '../size-limits'
import { isKnownByAge, knownAs, refuseRole, ROLE_NOUNS, type PartContents, type ReadContext } from '../source'
import { numberReader } from '../text/number-reader'
import { toAgeTable, toCell } from './age-table'
import type { TableBlock } from './blocks'
import { readCovariates } from './covariates'
import { parseYear } from './headings'
import { columnsOf } from './entries'
import { readFleets, splitByFleet } from './fleet-table'
import { withLayout } from './layout'
import { longEntries } from './long'
import { numberFields, readSurveys, timingFieldsOf } from './surveys'
import { wideEntries } from './wide'

/** Reads a table in the role that it was given. `surveyName` is used if it holds one survey and does not name it. */
export function readBlock(
  sheet: Sheet,
  found: TableBlock,
  surveyName: string,
  context: ReadContext,
): PartContents {
  const { role, log } = context
  const place = placeIn(sheet, { line: found.line })
  // Covariates named x1 and x2 look like ages, so their table may have been detected as years-down.
  if (role === 'covariates' && ['yearly', 'years-down'].includes(found.shape))
    return { covariates: readCovariates(sheet, found, context) }
  const what = found.shape === 'yearly' ? 'a table by year, with no ages' : 'a table by age'
  if (!['catch', 'survey'].includes(role) && !isKnownByAge(role)) return refuseRole(context, place, what)
  const needsAges = role !== 'survey' && role !== 'mortality' && !isSpawningShare(role)
  if (needsAges && found.shape === 'yearly') return refuseRole(context, place, what)

  const block = withLayout(sheet, found, context)
  if (!block || !hasFewEnoughYears(sheet, block, log)) return {}
  const isLong = block.shape === 'long' || block.shape === 'yearly'
  const table = isLong ? longEntries(sheet, block, context) : wideEntries(sheet, block, context)
  if (!table) return {}
  if (table.lacks === 'years' && !isKnownByAge(role))
    return refuseRole(context, place, 'a table by age, with no years')

  const columns = columnsOf(sheet, block)
  const timingFields = timingFieldsOf(sheet, columns)
  const read = numberReader(sheet, numberFields(table, timingFields), context)
  if (role === 'survey')
    return {
      ...readSurveys({ sheet, table, columns, read, timingFields }, surveyName, context),
      title: block.title,
    }
  const fleets = splitByFleet(sheet, block, table.entries, context)
  if (fleets) {
    const tableOf = (entries: typeof table.entries): AgeTable =>
      toAgeTable(
        sourceOf(sheet),
        table,
        entries.map((entry) => toCell(entry, read)),
        log,
      )
    return readFleets(sheet, block, new Map([...fleets].map(([name, own]) => [name, tableOf(own)])), context)
  }
  const names = columns.survey
    ? [...new Set(table.entries.map(({ value }) => textAt(sheet, value.line, columns.survey ?? 0)))]
    : []
  if (names.length > 1) {
    log.refuse({
      code: 'split-table',
      place: placeIn(sheet, { line: block.line, column: columns.survey }),
      cause: `The table is split into ${quotedList(names)}, so it cannot be used as ${ROLE_NOUNS[role]}.`,
      remedy: 'If these are surveys, the roles may be swapped. Otherwise give one table for the whole stock.',
    })
    return {}
  }
  const ageTable = toAgeTable(
    sourceOf(sheet),
    table,
    table.entries.map((entry) => toCell(entry, read)),
    log,
  )
  if (isKnownByAge(role))
    return knownAs(role, table.lacks ? { over: table.lacks, table: ageTable } : ageTable)
  const marks = columns.plusGroup
    ? table.entries.map(({ value }) => textAt(sheet, value.line, columns.plusGroup ?? 0))
    : []
  const isUnmarked = marks.length > 0 && marks.every((text) => /^(none|no|false|0)$/i.test(text))
  const line = table.entries.at(0)?.value.line
  const meanFAges =
    columns.meanFAges && line ? readAgeRange(textAt(sheet, line, columns.meanFAges)) : undefined
  return { catch: ageTable, plusGroup: isUnmarked ? 'none' : undefined, meanFAges }
}

/** Refuses a table with too many different years before its values are read. One mistyped year is reported later. */
function hasFewEnoughYears(sheet: Sheet, block: TableBlock, log: ReadLog): boolean {
  const years = new Set<number>()
  for (let line = block.line + 1; line <= block.bottom; line++) {
    const year = parseYear(textAt(sheet, line, block.labelColumn))
    if (year === null || years.add(year).size <= LIMITS.years) continue
    return isWithinLimit('years', spanOf([...years]), placeIn(sheet, { line }), log)
  }
  return true
}
