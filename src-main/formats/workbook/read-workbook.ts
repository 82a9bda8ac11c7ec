import { LIMITS } from '@shared/stock/limits'
import type { SourceFile } from '@shared/stock/loading'
import { columnNumber, InputError } from '@shared/stock/messages'
import { strFromU8, strToU8, zipSync } from 'fflate'
import readXlsxFile from 'read-excel-file/universal'
import type { Sheet } from '../sheet'
import { unpackXml } from './unpack'

const MAX_TEXT_LENGTH = 2 ** 19
const TAG_START = '<'.charCodeAt(0)

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4
}

export async function readWorkbook(file: SourceFile): Promise<Sheet[]> {
  try {
    const packed = zipSync(Object.fromEntries(prepare(file)), { level: 0 })
    const sheets = await readXlsxFile(packed.buffer)
    if (sheets.length === 0) throw new Error('no sheets')
    return sheets.map(({ sheet, data }) => toSheet(file.name, sheet, data))
  } catch (error) {
    if (error instanceof InputError) throw error
    throw new InputError({
      code: 'damaged-workbook',
      place: { file: file.name },
      cause: 'The file is a zip archive, but is damaged or is no .xlsx workbook.',
      remedy: 'Save it again as .xlsx or CSV.',
    })
  }
}

/**
 * Unpacks and checks a workbook's XML. The Excel library pads every sheet out to its farthest cell, so the sheets
 * are measured before it sees them.
 */
function prepare(file: SourceFile): Map<string, Uint8Array> {
  const files = unpackXml(file)
  let cellCount = 0
  for (const [path, bytes] of files) {
    if (hasOverlongText(bytes)) throw new Error('overlong text')
    if (!/<(\w+:)?worksheet[\s>]/.test(strFromU8(bytes.subarray(0, 2000)))) continue
    const xml = withErrorsAsText(withoutEmptyCells(strFromU8(bytes)))
    let [rows, columns] = [0, 1]
    for (const [, letters, digits] of xml.matchAll(/\sr\s?=\s?["']([A-Za-z]*)(\d+)/g)) {
      rows = Math.max(rows, Number(digits))
      columns = Math.max(columns, columnNumber(letters))
    }
    cellCount += rows * columns
    if (cellCount > LIMITS.workbookCells) {
      throw new InputError({
        code: 'workbook-too-large',
        place: { file: file.name },
        cause: `A sheet reaches row ${rows} and column ${columns}; the limit is ${LIMITS.workbookCells} cells in a workbook.`,
        remedy: 'Delete stray cells far from the tables, or copy the tables to a new workbook.',
      })
    }
    files.set(path, strToU8(xml))
  }
  return files
}

/** Detects text longer than any cell can hold. The Excel library's time grows with the square of its length. */
function hasOverlongText(bytes: Uint8Array): boolean {
  for (let at = 0; at + MAX_TEXT_LENGTH < bytes.length; at += MAX_TEXT_LENGTH) {
    if (!bytes.subarray(at, at + MAX_TEXT_LENGTH).includes(TAG_START)) return true
  }
  return false
}

/** Formatting a whole column leaves cells and rows that hold nothing. */
function withoutEmptyCells(xml: string): string {
  return xml
    .replace(/<(?:\w+:)?c\s[^<>]*\/>/g, '')
    .replace(/<(?:\w+:)?row\s[^<>]*(?:\/>|>\s*<\/(?:\w+:)?row>)/g, '')
}

/**
 * Turns error cells, and formulas with no saved result, into text. The Excel library would read them as empty, and
 * an empty catch counts as 0.
 */
function withErrorsAsText(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^<>]*?\st=["'])e(["'])/g, '$1str$2')
    .replace(
      /<c (r="\w+")(?![^<>]*t="str")[^<>]*><f(?:\s[^<>]*)?(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g,
      '<c $1 t="str"><v>#UNCALCULATED!</v></c>',
    )
}

function toSheet(file: string, sheet: string, data: unknown[][]): Sheet {
  const corrected = new Map<number, Set<number>>()
  return {
    file,
    sheet,
    rows: data.map((row) => row.map(toText)),
    separator: null,
    lines: [],
    isStoredNumber: ({ line, column }) =>
      Number.isFinite(data.at(line - 1)?.at(column - 1)) && !corrected.get(line)?.has(column),
    corrected,
  }
}

function toText(value: unknown): string {
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? '#DATE!' : value.toISOString().slice(0, 10)
  if (typeof value === 'string') return value.replace(/(?!\s)\p{Cc}/gu, '').trim()
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : ''
}
