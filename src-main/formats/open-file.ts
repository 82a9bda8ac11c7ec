import { fileNotRead, fileTooLarge } from '@shared/stock/file-limits'
import { LIMITS } from '@shared/stock/limits'
import type { LoadChoices, Part, RawSheet, SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'
import { expandArchives } from './archive/expand'
import type { UnpackedFile } from './archive/unzip'
import { isAsap } from './asap/numbers'
import { isConfiguration } from './configuration'
import { refuseBareMatrix, refuseForeignSpreadsheet, refuseLabelledProgram } from './foreign-formats'
import { detectLowestoft } from './lowestoft/detect'
import { splitFreeFormat } from './lowestoft/lines'
import { mayBeR, type RAllowance } from './r/decompress'
import { openR, type OpenR } from './r/open-r'
import { FREE_FORMAT, sourceOf, type Sheet } from './sheet'
import { alignHeader } from './tables/row-names'
import { decodeLines } from './text/decode'
import { splitDelimited } from './text/split'
import { isZip, readWorkbook } from './workbook/read-workbook'

/** How far past a row's end a correction may add a field. */
const MAX_NEW_FIELD_OFFSET = 1000

export interface OpenSheets {
  format: Exclude<Part['format'], 'unknown' | `r-${string}`>
  sheets: Sheet[]
}

export type OpenFile = OpenSheets | ({ format: 'r-file' } & OpenR)

/** Tells a file's format from its content and splits it into fields. Throws an InputError if it cannot. */
export async function openFile(file: UnpackedFile, allowance?: RAllowance): Promise<OpenFile> {
  if (file.unreadSize !== undefined) throw new InputError(fileNotRead(file.name, file.unreadSize))
  if (file.fault) throw new InputError(file.fault)
  if (file.bytes.length > LIMITS.fileBytes) throw new InputError(fileTooLarge(file.name, file.bytes.length))
  if (mayBeR(file.bytes)) return { format: 'r-file', ...(await openR(file, allowance)) }
  refuseForeignSpreadsheet(file)
  return isZip(file.bytes) ? { format: 'workbook', sheets: await readWorkbook(file) } : openText(file)
}

export function openText(file: SourceFile): OpenSheets {
  const lines = decodeLines(file)
  refuseLabelledProgram(file.name, lines)
  const format = isAsap(lines) ? 'asap' : isConfiguration(lines) ? 'sam-configuration' : undefined
  const kind = format ? ({ format, atPunctuation: false } as const) : detectLowestoft(lines)
  if (!kind) refuseBareMatrix(file.name, lines)
  const { rows, separator } = kind
    ? { rows: splitFreeFormat(lines, kind.atPunctuation), separator: FREE_FORMAT }
    : splitDelimited(lines)
  if (!kind) alignHeader(rows)
  const sheet: Sheet = {
    file: file.name,
    rows,
    separator,
    lines,
    isStoredNumber: () => false,
    corrected: new Map(),
  }
  return { format: kind?.format ?? 'delimited', sheets: [sheet] }
}

/**
 * A file's fields as the readers see them, or those of the entry `name` of an archive. One that cannot be split,
 * such as a binary file, has no rows.
 */
export async function readRawSheets(file: SourceFile, name = file.name): Promise<RawSheet[]> {
  try {
    const own =
      name === file.name ? file : (await expandArchives([file])).find((entry) => entry.name === name)
    if (!own) return [{ file: name, rows: [] }]
    return (await openFile(own)).sheets.map((sheet) => ({ ...sourceOf(sheet), rows: sheet.rows }))
  } catch (error) {
    if (error instanceof InputError) return [{ file: name, rows: [] }]
    throw error
  }
}

type Correction = NonNullable<LoadChoices['corrections']>[number]

/** Applies a user's correction to a field. Returns false if the file has no such place. */
export function correct({ sheets }: OpenFile, { sheet: name, line, column, text }: Correction): boolean {
  const sheet = sheets.find((each) => each.sheet === name)
  const row = sheet?.rows.at(line - 1)
  if (!sheet || !row || column > row.length + MAX_NEW_FIELD_OFFSET) return false
  while (row.length < column) row.push('')
  row[column - 1] = text.trim()
  sheet.corrected.set(line, (sheet.corrected.get(line) ?? new Set<number>()).add(column))
  return true
}
