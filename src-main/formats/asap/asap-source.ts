import { isBiologyRole } from '@shared/stock/biology'
import { InputError } from '@shared/stock/messages'
import type { AgeTable } from '@shared/stock/stock'
import { contentLines, lineText } from '../lowestoft/lines'
import { placeIn, sequence, sourceOf, type Sheet } from '../sheet'
import { RANK, refuseRole, type PartContents, type ReadContext, type Source } from '../source'
import { numberReader } from '../text/number-reader'
import { asapBiology } from './biology'
import { catchCells } from './catch'
import { toSurvey } from './indices'
import { cellsOf, readLayout, type AsapData } from './layout'
import { CHECK_VALUE, NumberStream } from './numbers'

export function asapSource(sheet: Sheet): Source {
  const read = (context: ReadContext): PartContents => {
    try {
      return readAsap(sheet, context)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      for (const problem of error.problems) context.log.refuse(problem)
      return {}
    }
  }
  return {
    part: { id: sheet.file, file: sheet.file, format: 'asap' },
    place: sourceOf(sheet),
    proposal: { role: 'stock', reason: 'It is an ASAP3 file, which holds a whole stock.', rank: RANK.plain },
    read,
    readBiology: (context) => (context.role === 'biology' ? (read(context).biology ?? []) : []),
  }
}

function readAsap(sheet: Sheet, context: ReadContext): PartContents {
  const { role, log } = context
  const source = sourceOf(sheet)
  if (role === 'timing' || role === 'covariates') return refuseRole(context, source, 'an ASAP3 file')
  const fields = contentLines(sheet.rows).flatMap((line) => line.fields)
  const data = readLayout(new NumberStream(sheet, fields, numberReader(sheet, [], context)))
  const check = fields.findLast(({ text }) => text === CHECK_VALUE)
  if (!check) {
    log.refuse({
      code: 'truncated',
      place: placeIn(sheet, { line: fields.at(-1)?.line }),
      cause: `The file ends before ASAP3's check value, ${CHECK_VALUE}.`,
      remedy: 'It may be cut short: copy or export it again.',
    })
    return {}
  }

  const table = (cells: AgeTable['cells']): AgeTable => ({ source, axis: 'age', cells, plusAge: null })
  const wants = (part: ReadContext['role']): boolean => role === 'stock' || role === part
  const names = indexNames(sheet, check.line, data)
  log.inform(
    'ages-are-classes',
    "ASAP3 counts age classes from 1, and does not store the first one's true age.",
    source,
  )
  if (isBiologyRole(role)) {
    const own = asapBiology(sheet, data, context).find((reading) => reading.role === role)
    for (const problem of own?.problems ?? []) log.refuse(problem)
    return { byAge: own?.values }
  }
  return {
    biology: wants('biology') ? asapBiology(sheet, data, context) : undefined,
    catch: wants('catch') ? table(catchCells(sheet, data, log)) : undefined,
    mortality: wants('mortality') ? table(cellsOf(data.mortality, data.firstYear)) : undefined,
    surveys: wants('survey')
      ? data.indices.map((index, at) => toSurvey(sheet, data.firstYear, index, names[at], context))
      : [],
  }
}

/** The fleets' names and then the indices' follow the check value, with or without "#$". */
function indexNames(sheet: Sheet, checkLine: number, { catches, indices }: AsapData): string[] {
  const lines = sequence(checkLine + 1, sheet.rows.length).map((line) => lineText(sheet, line))
  const heading = lines.findIndex((text) => /^#+\s*(survey|index) names/i.test(text))
  const names = lines
    .slice(heading + 1)
    .filter((text) => /^(#\s?\$|[^#])/.test(text))
    .map((text) => text.replace(/^#\s?\$\s*/, ''))
    .slice(heading < 0 ? catches.length : 0)
  return indices.map((_, at) =>
    names.length >= indices.length && names[at] !== '' ? names[at] : `Index ${at + 1}`,
  )
}
