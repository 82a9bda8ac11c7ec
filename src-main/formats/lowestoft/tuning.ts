import type { Survey, Cell } from '@shared/stock/stock'
import { counted, quoted } from '../read-log'
import { placeIn, sequence, sourceOf, type Sheet } from '../sheet'
import { isFewEnough } from '../size-limits'
import { RANK, refuseRole, type PartContents, type ReadContext, type Source } from '../source'
import { numberReader, type ReadNumber } from '../text/number-reader'
import { checkTiming } from '../timing'
import {
  contentLines,
  isProse,
  leadingValues,
  lineText,
  readSpan,
  takeRows,
  integersOn,
  type Line,
} from './lines'
import { markPlusYears, readAgeTag, readTag } from './tags'

const BIOMASS_AGES = { first: -1, last: -1 }

interface Fleet {
  name: string
  /** The fleet's position in the file, from 1. */
  number: number
  /** Its lines, from its line of years up to the next fleet's name. */
  lines: Line[]
}

/**
 * Whether line `at` is a fleet's line of years. Three of the four header lines (name, years, timing, ages) must
 * look right.
 */
export function isFleetAt(lines: Line[], at: number): boolean {
  const years = integersOn(lines[at], 2)
  const ages = integersOn(lines.at(at + 2), 2) ?? integersOn(lines.at(at + 2), 1)?.filter((age) => age < 0)
  const signs = [
    at > 0 && isProse(lines[at - 1]),
    years !== null && years[0] <= years[1],
    leadingValues(lines.at(at + 1)) === 4,
    ages !== undefined && ages.length > 0 && ages.every((age) => age < 1000),
  ]
  const count = signs.filter(Boolean).length
  // A two-column table under a heading shows three of the signs too, but has no line as long as the timing line.
  const isTimingLine = (lines.at(at + 1)?.fields.length ?? 0) >= 3
  return count === 4 || (count === 3 && isTimingLine && (years === null || years[0] > 1000 || !signs[0]))
}

export function tuningSource(sheet: Sheet): Source {
  return {
    part: { id: sheet.file, file: sheet.file, format: 'lowestoft-tuning' },
    place: sourceOf(sheet),
    proposal: { role: 'survey', reason: 'It is a Lowestoft tuning file.', rank: RANK.plain },
    read: (context) => readTuning(sheet, context),
  }
}

function readTuning(sheet: Sheet, context: ReadContext): PartContents {
  if (context.role !== 'survey')
    return refuseRole(context, sourceOf(sheet), 'a Lowestoft tuning file of surveys')
  const lines = contentLines(sheet.rows)
  const fleets = findFleets(sheet, lines)
  if (!isFewEnough('surveys', fleets.length, sourceOf(sheet), context.log)) return {}
  const values = fleets.flatMap((fleet) =>
    fleet.lines.slice(1).flatMap((line) => (isProse(line) ? [] : line.fields)),
  )
  const read = numberReader(sheet, values, context)
  checkFleetCount(sheet, lines, fleets, context)
  return { surveys: fleets.flatMap((fleet) => readFleet(sheet, fleet, read, context) ?? []) }
}

/** Fleets are found by the look of their headers, as files often miscount their fleets and rows. */
function findFleets(sheet: Sheet, lines: Line[]): Fleet[] {
  const title = lineText(sheet, 1)
  const starts = lines.map((_, at) => at).filter((at) => isFleetAt(lines, at))
  const isName = (at: number): boolean =>
    at >= 0 &&
    (isProse(lines[at]) || leadingValues(lines[at]) === 0 || (at > 1 && lines[at].fields.length === 1))
  return starts.map((start, position) => {
    const next = starts.at(position + 1)
    const end = next === undefined ? lines.length : next - (isName(next - 1) ? 1 : 0)
    const above = lines[start].line > 1 ? lineText(sheet, lines[start].line - 1) : ''
    const comment = above.startsWith('#') ? above.replace(/^#+\s*/, '') : ''
    const written = isName(start - 1) ? lineText(sheet, lines[start - 1].line) : comment
    const prefix = readTag(title, `fleet ${position + 1} name after`)
    const name = prefix && written.startsWith(`${prefix} `) ? written.slice(prefix.length + 1) : written
    return { name: name || `Fleet ${position + 1}`, number: position + 1, lines: lines.slice(start, end) }
  })
}

function checkFleetCount(sheet: Sheet, lines: Line[], fleets: Fleet[], { log }: ReadContext): void {
  const codeLine = lines.slice(0, 2).find((line) => integersOn(line, 1))
  const declared = (integersOn(codeLine, 1)?.[0] ?? 0) - 100
  const isDeclared = declared > 0 && declared <= 100
  const promise = `The file promises ${counted(declared, 'fleet')}`
  const last = fleets.at(-1)?.lines ?? []
  const [firstYear, lastYear] = integersOn(last.at(0), 2) ?? [0, Infinity]
  const remains = last.slice(3 + lastYear - firstYear + 1)
  const isCutInHeader = remains.some((line, at) => at > 0 && isProse(remains[at - 1]) && !isProse(line))
  if (fleets.length === 0 || (isDeclared && fleets.length < declared && isCutInHeader)) {
    log.refuse({
      code: 'truncated',
      place: placeIn(sheet, { line: (remains.at(0) ?? lines.at(-1))?.line }),
      cause: `The header of fleet ${fleets.length + 1} is cut short or damaged.`,
      remedy:
        'A fleet needs a name, its first and last year, "1 1" with its start and end, and its first and last age.',
    })
  } else if (isDeclared && fleets.length !== declared) {
    const message = `${promise} but holds ${fleets.length}, which are all read.${fleets.length < declared ? ' It may be cut short.' : ''}`
    log.warn('fleet-count', message, placeIn(sheet, { line: codeLine?.line }))
  }
}

function readFleet(sheet: Sheet, fleet: Fleet, read: ReadNumber, context: ReadContext): Survey | null {
  const { name, number, lines } = fleet
  const { log } = context
  const subject = `Survey ${quoted(name)}`
  if (lines.length < 3 || lines[1].fields.length < 4) {
    log.refuse({
      code: 'bad-header',
      place: placeIn(sheet, { line: (lines.at(1) ?? lines.at(0))?.line }),
      cause: `${subject} lacks part of its header.`,
      remedy: 'After the years, give "1 1" with the start and end as fractions of the year, then the ages.',
    })
    return null
  }
  const title = lineText(sheet, 1)
  const timing = readTiming(sheet, fleet, read, context)
  const years = readSpan(sheet, lines[0], 'years', log)
  const biomass = /^-[1-9]/.test(lines[2].fields[0].text)
  const ages = biomass ? BIOMASS_AGES : readSpan(sheet, lines[2], 'ages', log)
  if (!years || !ages) return null

  const shape = {
    subject,
    years,
    width: ages.last - ages.first + 2,
    rowHolds: `the effort, then ${biomass ? 'the index' : `one for each of ages ${ages.first}-${ages.last}`}`,
    lastHeaderLine: lines[2].line,
  }
  const effortless: number[] = []
  const rows = takeRows(sheet, lines.slice(3), shape, log)
  if (
    rows.length > 1 &&
    years.first > 1000 &&
    rows.every(([{ text }], at) => text === `${years.first + at}`)
  ) {
    const message = `${subject} has its years in place of the effort, and its values are divided by them. Write 1 where there is no effort.`
    log.warn('effort-is-year', message, placeIn(sheet, rows[0][0]))
  }
  const cells = rows.flatMap(([effortField, ...fields], at) => {
    const effort = read(effortField) ?? 0
    return sequence(0, fields.length - 1).map((offset): Cell => {
      const { line, column } = fields[offset]
      const written = read(fields[offset])
      const isCounted = written !== null && written > 0
      if (isCounted && effort <= 0) effortless.push(line)
      const value = !isCounted ? written : effort > 0 ? written / effort : null
      return { year: years.first + at, age: ages.first + offset, value, line, column }
    })
  })
  if (effortless.length > 0) {
    const message = `${subject} has no positive effort to divide by in ${counted(new Set(effortless).size, 'year')}: their values count as missing.`
    log.warn('effort-missing', message, placeIn(sheet, { line: effortless[0], column: 1 }))
  }
  markPlusYears(title, `fleet ${number} plus years`, cells)
  const leftOut = readTag(title, `fleet ${number} left out`)
  return {
    name,
    source: sourceOf(sheet),
    axis: 'age',
    cells,
    plusAge: lines[2].fields.at(1)?.text.endsWith('+')
      ? ages.last
      : readAgeTag(title, `fleet ${number} plus age`),
    timing: readTag(title, `fleet ${number} timing`) === 'unknown' && timing === 0 ? null : timing,
    biomass,
    ...(leftOut === undefined ? {} : { leftOut }),
  }
}

function readTiming(
  sheet: Sheet,
  { name, lines }: Fleet,
  read: ReadNumber,
  context: ReadContext,
): number | null {
  const fields = lines[1].fields.slice(2, 4)
  const [start, end] = fields.map(read)
  if (start === null || end === null) return null
  if (!context.isTimedByUser(name)) {
    checkTiming(name, start, placeIn(sheet, fields[0]), context.log)
    checkTiming(name, end, placeIn(sheet, fields[1]), context.log)
    if (start > end && start <= 1) {
      const message = `Survey ${quoted(name)} starts at ${start} and ends at ${end}. The midpoint is used; set the timing if that is wrong.`
      context.log.warn('timing-reversed', message, placeIn(sheet, fields[0]))
    }
  }
  return (start + end) / 2
}
