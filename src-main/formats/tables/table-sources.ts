import { LIMITS } from '@shared/stock/limits'
import { stemOf } from '../file-names'
import { findFrame } from '../frames/frame'
import { frameSource } from '../frames/frame-source'
import { readBiology } from '../read-biology'
import { proposeBiologyForBlock, proposeForBlock } from '../roles/block-role'
import { placeIn, sourceOf, textAt, type Sheet } from '../sheet'
import { setAside, type PartContents, type ReadContext, type Source } from '../source'
import { biologyColumns } from './biology-columns'
import { filledLines, findBlocks, tooManyTables, wholeArea, type CellRange, type TableBlock } from './blocks'
import { cornerKinds } from './headings'
import { layoutOf } from './layout'
import { lengthFault, withLengthFault } from './length-classes'
import { formatRange, parseRange, partOf } from './ranges'
import { readBlock } from './read-block'
import { headerlessSource } from './headerless-source'

/** Lists the tables of a text file or workbook: those detected in it, and the ranges of it that `ids` name. */
export function tableSources(sheets: Sheet[], ids: string[]): Source[] {
  let count = 0
  return sheets.flatMap((sheet) => {
    const area = wholeArea(sheet)
    const blocks = findBlocks(sheet, area)
    if ((count += blocks.length) > LIMITS.tablesInFile) throw tooManyTables(sheet)
    const isWholeFile = sheet.sheet === undefined && blocks.length <= 1
    const found = blocks.map((block) => {
      const id = isWholeFile ? sheet.file : rangePrefix(sheet) + formatRange({ ...block, top: block.line })
      return {
        block,
        source: blockSource(sheet, block, id, { inSheet: blocks.length, sheets: sheets.length }),
      }
    })
    const named = ids.flatMap((id) => {
      const range = rangeIn(sheet, id)
      return range && !found.some(({ source }) => source.part.id === id) ? [{ id, range }] : []
    })
    for (const { block, source } of found) {
      const over = named.find(({ range }) => isOver(range, block))
      if (!over) continue
      source.proposal = setAside(`The range ${over.id} is read in its place.`)
      source.biology = null
    }
    const ranges = named.map(({ id, range }) =>
      withGrowthWarning(
        rangeSource(sheet, id, { ...range, right: Math.min(range.right, area.right) }),
        range,
        blocks,
      ),
    )
    const isBare = blocks.length === 0 && (sheets.length === 1 || filledLines(sheet, area).length > 0)
    const sheetId = sheet.sheet === undefined ? sheet.file : `${sheet.file}#${sheet.sheet}`
    return [
      ...found.map(({ source }) => source),
      ...(isBare ? [headerlessSource(sheet, area, sheetId)] : []),
      ...ranges,
    ]
  })
}

function rangePrefix({ file, sheet }: Sheet): string {
  return sheet === undefined ? `${file}#` : `${file}#${sheet}!`
}

function rangeIn(sheet: Sheet, id: string): CellRange | null {
  const prefixes = [rangePrefix(sheet), `${sheet.file}#'${sheet.sheet ?? ''}'!`]
  const prefix = prefixes.find(
    (text) => id.startsWith(sheet.file) && id.toLowerCase().startsWith(text.toLowerCase()),
  )
  return prefix === undefined ? null : parseRange(id.slice(prefix.length))
}

function isOver(range: CellRange, block: TableBlock): boolean {
  return (
    range.left <= block.right &&
    block.left <= range.right &&
    range.top <= block.bottom &&
    block.line <= range.bottom
  )
}

/** Warns if the table reaches beyond the chosen range, as it does when an updated file has gained years. */
function withGrowthWarning(source: Source, range: CellRange, blocks: TableBlock[]): Source {
  const larger = blocks.find(
    (block) =>
      block.line === range.top &&
      block.left === range.left &&
      (block.bottom > range.bottom || block.right > range.right),
  )
  if (!larger) return source
  const message = `Only ${source.part.id} is read, of a table that fills ${formatRange({ ...larger, top: larger.line })}. If you want it all, use that range instead.`
  const read = (context: ReadContext): PartContents => {
    context.log.warn('range-short', message, source.place)
    return source.read(context)
  }
  return { ...source, read }
}

function rangeSource(sheet: Sheet, id: string, range: CellRange): Source {
  const blocks = findBlocks(sheet, range)
  if (blocks.length === 0) return headerlessSource(sheet, range, id)
  const source = blockSource(sheet, blocks[0], id, {
    inSheet: findBlocks(sheet, wholeArea(sheet)).length,
    sheets: 2,
  })
  if (blocks.length === 1) return source
  const ranges = blocks.map((block) => formatRange({ ...block, top: block.line })).join(', ')
  const cause = `The range holds ${blocks.length} tables: ${ranges}.`
  const fault = { code: 'ambiguous-table', place: source.place, cause, remedy: 'Name one of them.' }
  const read = ({ log }: ReadContext): PartContents => {
    log.refuse(fault)
    return {}
  }
  return { ...source, read }
}

function blockSource(
  sheet: Sheet,
  block: TableBlock,
  id: string,
  count: { inSheet: number; sheets: number },
): Source {
  const corner = textAt(sheet, block.line, block.labelColumn)
  const label = cornerKinds(corner).some(Boolean) ? '' : corner
  const isStockSheet =
    sheet.sheet === undefined ||
    (count.sheets === 1 && /^(sheet|ark|tabelle|feuil|blad|hoja) ?\d*$/i.test(sheet.sheet))
  const outer = isStockSheet ? stemOf(sheet.file) : (sheet.sheet ?? '')
  const surveyName =
    count.inSheet <= 1
      ? outer
      : label || block.title || `${outer} ${formatRange({ ...block, top: block.line })}`

  const source: Source = {
    part: partOf(sheet, id, { ...block, top: block.line }),
    layout: (chosen) => layoutOf(sheet, block, chosen),
    place: id === sheet.file ? sourceOf(sheet) : placeIn(sheet, { line: block.line, column: block.left }),
    proposal: proposeForBlock(sheet, block, { label, isAlone: count.inSheet === 1 }),
    biology: proposeBiologyForBlock(sheet, block, { label, isAlone: count.inSheet === 1 }),
    read: (context) => readBlock(sheet, block, surveyName, context),
    readBiology: (context) =>
      biologyColumns(sheet, block).map(({ role, heading, isGuess }) => ({
        ...readBiology(role, { ...context, valueColumn: heading }, (own) => readBlock(sheet, block, '', own)),
        column: heading.text,
        isGuess,
      })),
  }
  const fault = lengthFault(sheet, block)
  if (fault) return withLengthFault(source, fault)
  const frame = findFrame(sheet, block)
  return frame ? frameSource(source, frame, surveyName) : source
}
