import { counted, quoted, type ReadLog } from '../read-log'
import { fieldAt, placeIn, textAt, type Sheet } from '../sheet'
import { isMissing, isNumeral } from '../text/numerals'
import { filledLines, type TableBlock } from './blocks'
import { isTotalLabel } from './headings'

/** How many empty rows below a table are searched for a stray row that belongs to it. */
const MAX_GAP = 5

export interface RowLabels {
  /** What a row's label should be, for a message, as in "a year". */
  noun: string
  isValid: (text: string) => boolean
}

/** The lines of a block that hold data. Units, totals and notes are passed over; any other line is reported. */
export function dataLines(sheet: Sheet, block: TableBlock, labels: RowLabels, log: ReadLog): number[] {
  const { left, right, labelColumn } = block
  const textsOn = (line: number): string[] => sheet.rows[line - 1].slice(left - 1, right).filter(Boolean)
  const lines = filledLines(sheet, { ...block, top: block.line + 1 })
  const problemsBefore = log.problemCount
  const isData = (line: number): boolean =>
    labels.isValid(fieldAt(sheet, line, labelColumn).text) &&
    !(sheet.separator === ' ' && isSentence(sheet.rows[line - 1], block))
  const kept = lines.filter(isData)
  const lastKept = kept.at(-1) ?? 0
  const totals: number[] = []
  for (const line of kept.length < lines.length ? lines.filter((each) => !isData(each)) : []) {
    const texts = textsOn(line)
    const label = fieldAt(sheet, line, labelColumn)
    const numerals = texts.filter(isNumeral).length
    const isRemark =
      /^(#|\*|\/\/)/.test(texts[0]) || (sheet.separator === ' ' && isSentence(sheet.rows[line - 1], block))
    const isFootnote =
      line > lastKept &&
      texts[0] !== textAt(sheet, lastKept, left) &&
      /\p{L}{3}/u.test(texts[0]) &&
      numerals <= (right - left) / 2 &&
      texts.length <= right - left
    const isHeaderAgain = label.text !== '' && label.text === fieldAt(sheet, block.line, labelColumn).text
    const isUnits =
      line < (kept.at(0) ?? 0) &&
      !/\d/.test(label.text) &&
      texts.filter(isNumeral).every((text) => /^1?000$/.test(text))
    if (numerals === 0 || isUnits || isHeaderAgain || isFootnote) continue
    // A sheet's sums below a table often have no label, or one far to the left.
    const isSheetSum = sheet.separator === null && line > lastKept
    if (
      isRemark ||
      isTotalLabel(label.text) ||
      (label.text === '' && (isSheetSum || isTotalLabel(texts[0])))
    ) {
      if (numerals > texts.length / 2 || !isRemark) totals.push(line)
      continue
    }
    log.refuse({
      code: 'bad-label',
      place: placeIn(sheet, label),
      cause:
        label.text === ''
          ? `The row has values, but lacks ${labels.noun}.`
          : `${quoted(label.text)} is not ${labels.noun}.`,
      remedy: 'Correct it, or remove the row.',
    })
  }
  if (totals.length > 0) {
    const message = `Passed over ${counted(totals.length, 'row')} of totals, comments or values without a label in ${sheet.file}.`
    log.warn('rows-skipped', message, placeIn(sheet, { line: totals[0] }))
  }
  if (kept.length === 0 && log.problemCount === problemsBefore) {
    log.refuse({
      code: 'no-rows',
      place: placeIn(sheet, { line: block.line }),
      cause: 'The table has a header but no rows of data.',
      remedy: 'The file may be cut short: save or export it again.',
    })
  }
  if (sheet.separator !== null) checkWidths(sheet, block, kept, log)
  else {
    warnOfUnheadedColumn(sheet, block, kept, log)
    warnOfStrayRow(sheet, block, labels, log)
  }
  return kept
}

/** Whether a line is prose. When split at spaces, a note such as "2016 revised in 2019" looks like a row. */
function isSentence(texts: string[], { shape }: TableBlock): boolean {
  if (shape === 'long') return false
  const words = texts.filter((text) => /^\p{L}{2,}[.,:;]?$/u.test(text) && !isMissing(text))
  return words.length >= 2 && words.length >= texts.length / 2
}

/**
 * Warns of a column of numbers just right of a sheet's table. It may be an age or a year that has lost its heading.
 */
function warnOfUnheadedColumn(
  sheet: Sheet,
  { shape, line, right }: TableBlock,
  lines: number[],
  log: ReadLog,
): void {
  const column = right + 1
  if (shape === 'long' || shape === 'yearly' || lines.length === 0 || textAt(sheet, line, column) !== '')
    return
  const texts = lines.map((each) => textAt(sheet, each, column))
  const repeatsLabels = lines.every((each, at) => sheet.rows[each - 1].slice(0, right).includes(texts[at]))
  if (!texts.every(isNumeral) || repeatsLabels) return
  const message = `A column of numbers beside the table in ${sheet.file} has no heading: not read.`
  log.warn('columns-skipped', message, placeIn(sheet, { line, column }))
}

/** Warns of a row of numbers just below a sheet's table. It may be the table's last row, with a mistyped label. */
function warnOfStrayRow(sheet: Sheet, block: TableBlock, labels: RowLabels, log: ReadLog): void {
  const line = filledLines(sheet, {
    ...block,
    top: block.bottom + 1,
    bottom: block.bottom + 1 + MAX_GAP,
  }).at(0)
  if (line === undefined) return
  const label = fieldAt(sheet, line, block.labelColumn)
  const numerals = sheet.rows[line - 1].slice(block.left - 1, block.right).filter(isNumeral).length
  const isSlip = /\d/.test(label.text) && !/\p{L}{3}/u.test(label.text) && !labels.isValid(label.text)
  if (!isSlip || numerals <= (block.right - block.left) / 2) return
  const message = `${quoted(label.text)}, below the table in ${sheet.file}, is not ${labels.noun}: its row is not read.`
  log.warn('rows-skipped', message, placeIn(sheet, label))
}

/** In a text file, a row of another length than its header may have its values under the wrong headings. */
function checkWidths(sheet: Sheet, block: TableBlock, lines: number[], log: ReadLog): void {
  const headings = sheet.rows[block.line - 1]
  const nextHeading = headings.findIndex((text, at) => at >= block.right && text !== '')
  const widthOf = (line: number): number => sheet.rows[line - 1].length
  const endsInCounter = headings.length > block.right && isCounter(sheet, lines, block.right + 1)
  const isSideTable = (line: number): boolean =>
    nextHeading >= 0 ||
    endsInCounter ||
    (widthOf(line) === headings.length && sheet.rows[line - 1][block.right] === '')
  for (const line of lines.filter((each) => widthOf(each) > block.right && !isSideTable(each))) {
    const surplus = sheet.rows[line - 1].findIndex((text, at) => at >= block.right && isNumeral(text))
    const comment = sheet.rows[line - 1].findIndex((text) => text.startsWith('#'))
    if (surplus < 0 || (comment >= block.right && comment < surplus)) continue
    const split = sheet.separator === ',' ? 'A comma' : 'A separator'
    log.refuse({
      code: 'long-row',
      place: placeIn(sheet, { line, column: surplus + 1 }),
      cause: `The row has a value, ${quoted(sheet.rows[line - 1][surplus])}, beyond the last heading.`,
      remedy: `${split} inside a number may have split it. Correct the row, or give the column a heading.`,
    })
  }

  // A number split by a comma can push an empty last field past the header. The extra comma is then the only sign.
  const padded = lines.filter((line) => widthOf(line) > headings.length)
  if (sheet.separator === ',' && padded.length > 0 && padded.length < lines.length / 2) {
    for (const line of padded
      .filter((each) => sheet.rows[each - 1].slice(block.right).join('') === '')
      .slice(0, 3)) {
      const message = `Line ${line} of ${sheet.file} has more commas than the header. Check that none is inside a number.`
      log.warn('long-row', message, placeIn(sheet, { line }))
    }
  }

  const short = lines.filter((line) => widthOf(line) < block.right)
  if (short.length === 0) return
  const widths = new Set(lines.map(widthOf))
  const last = lines[lines.length - 1]
  const isUnended = last === sheet.lines.length
  const isCut =
    widthOf(last) < Math.min(block.right, widthOf(lines.at(-2) ?? block.line)) &&
    (short.length === 1 || isUnended)
  const isUnplaced = sheet.separator === ' ' && widths.size > 1
  const isOdd = short.length === 1 && lines.length > 2
  for (const line of isUnplaced || isOdd ? short : isCut ? [last] : []) {
    log.refuse({
      code: line === last ? 'truncated' : 'short-row',
      place: placeIn(sheet, { line, column: widthOf(line) + 1 }),
      cause: `The row has ${counted(widthOf(line), 'field')}, but the header has ${block.right}.`,
      remedy: `${line === last ? 'The file may be cut short. ' : ''}Restore the values, or write NA for each that is missing.`,
    })
  }
  const message = `${counted(short.length, 'row')} of ${sheet.file} ${short.length > 1 ? 'are' : 'is'} shorter than the header: the last columns count as missing.`
  const place = placeIn(sheet, { line: short[0] })
  if (widths.size === 1) log.inform('short-rows', message, place)
  else if (!isCut && !isUnplaced && !isOdd) log.warn('short-rows', message, place)
}

/** Whether a column only numbers the rows, in any order, as R and pandas do. */
export function isCounter(sheet: Sheet, lines: number[], column: number): boolean {
  const texts = new Set(lines.map((line) => textAt(sheet, line, column)))
  return (
    texts.size === lines.length &&
    [...texts].every((text) => /^\d+$/.test(text) && Number(text) <= lines.length)
  )
}
