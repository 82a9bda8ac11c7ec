import { isSpawningShare } from '@shared/stock/biology'
import { hasDataExtension } from '@shared/stock/file-limits'
import { LIMITS } from '@shared/stock/limits'
import type { Problem } from '@shared/stock/messages'
import { biologyIn, proposeBiology, signInFileName } from '../roles/biology-hints'
import { hintInName, proposeFrom, proposeFromFileName } from '../roles/hints'
import { placeIn, sourceOf, type Sheet } from '../sheet'
import { knownAs, RANK, setAside, type PartContents, type ReadContext, type Source } from '../source'
import { numberReader } from '../text/number-reader'
import { isNumeral } from '../text/numerals'
import { filledLines, MAX_TABLE_WIDTH, type CellRange } from './blocks'
import { lengthFault, withLengthFault } from './length-classes'
import { partOf } from './ranges'
import { findLoneNumber, findTimings, MAX_TITLE_LINES, readTimings } from './headerless-tables'

/**
 * The source for a range with no header of years or ages. It may hold timings, or one natural mortality, or nothing
 * of use.
 */
export function headerlessSource(sheet: Sheet, area: CellRange, id: string): Source {
  const named =
    sheet.sheet === undefined
      ? proposeFromFileName(sheet.file)
      : proposeFrom(hintInName(sheet.sheet), "Its sheet's name")
  const timings = findTimings(sheet, area)
  const lone = findLoneNumber(sheet, area)
  const wide = sheet.rows.findIndex((row) => row.length > MAX_TABLE_WIDTH && row[MAX_TABLE_WIDTH] !== '')
  const fault: Problem =
    wide >= 0
      ? {
          code: 'too-many-columns',
          place: placeIn(sheet, { line: wide + 1 }),
          cause: `The line has ${sheet.rows[wide].length} fields; the limit is ${LIMITS.years} years and ${LIMITS.ages} ages.`,
          remedy: 'Check that the file has its line ends.',
        }
      : {
          code: 'no-table',
          place: placeIn(sheet, { line: filledLines(sheet, area).at(0) }),
          cause: 'No table was found: no line is a header of years or ages.',
          remedy:
            'Head the columns year, age and a value; or year and then each age; or age and then each year.',
        }
  const read = (context: ReadContext): PartContents => {
    if (context.role === 'timing' && timings) return { timings: readTimings(sheet, timings.surveys, context) }
    if ((context.role === 'mortality' || isSpawningShare(context.role)) && lone)
      return knownAs(context.role, numberReader(sheet, [lone], context)(lone) ?? 0)
    const noTimings = {
      cause: 'No table of timings was found.',
      remedy: 'Head the columns survey and timing.',
    }
    context.log.refuse(context.role === 'timing' ? { ...fault, ...noTimings } : fault)
    return {}
  }
  const biology = proposeBiology([
    sheet.sheet === undefined
      ? signInFileName(sheet.file)
      : { hint: biologyIn(sheet.sheet), origin: "Its sheet's name" },
  ])
  const mayBeData = hasDataExtension(sheet.file) || sheet.rows.some((row) => row.some(isNumeral))
  const base = {
    part: partOf(sheet, id, area),
    place: sourceOf(sheet),
    biology: biology?.isGuess || !mayBeData ? null : biology,
    read,
  }
  const byLength = filledLines(sheet, { ...area, bottom: Math.min(area.bottom, area.top + MAX_TITLE_LINES) })
    .map((line) => lengthFault(sheet, { ...area, line }))
    .find(Boolean)
  if (byLength && wide < 0) return withLengthFault({ ...base, proposal: null }, byLength)
  if (timings?.isLabelled) {
    return {
      ...base,
      proposal: {
        role: 'timing',
        reason: 'Its headings say that it holds survey timings.',
        rank: RANK.plain,
      },
    }
  }
  if ((timings && named?.role === 'timing') || (lone && named?.role === 'mortality'))
    return { ...base, proposal: named }
  const isExpected = sheet.sheet === undefined && hasDataExtension(sheet.file)
  const proposal = isExpected && named ? named : setAside('It holds no table by year and age.')
  return { ...base, proposal, ...(proposal !== named && (timings ?? lone) ? {} : { faults: [fault] }) }
}
