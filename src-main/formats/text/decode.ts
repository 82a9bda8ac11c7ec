import { decodeText } from '@shared/stock/decode-text'
import { LIMITS } from '@shared/stock/limits'
import type { SourceFile } from '@shared/stock/loading'
import { InputError } from '@shared/stock/messages'

const SAMPLE = 4096
const MAX_CONTROL_SHARE = 0.02

/**
 * Splits a text file into lines, whatever its encoding and line ends. The last is empty if the file ends in a
 * newline.
 */
export function decodeLines({ name, bytes }: SourceFile): string[] {
  const refuse = (code: string, cause: string, remedy: string): InputError =>
    new InputError({ code, place: { file: name }, cause, remedy })
  if (bytes.length === 0) {
    const remedy = 'Check that you may open it and that no other program has locked it, or save it again.'
    throw refuse('empty-file', 'The file is empty, or could not be read.', remedy)
  }
  const text = withoutColourCodes(decodeText(bytes))
  if (isBinary(text.slice(0, SAMPLE))) {
    const remedy = 'Save the table as CSV or as an Excel workbook (.xlsx).'
    throw refuse('binary-file', 'The file is binary: it is neither text nor an .xlsx workbook.', remedy)
  }
  // A DOS editor ends a file with Ctrl-Z, and joining files leaves byte-order marks inside.
  const clean = !/[^\t\r\n -~]/.test(text) ? text : text.replace(/(?![\t\r\n])[\p{Cc}\uFEFF\u200B]/gu, '')
  if (!/\S/.test(clean)) throw refuse('empty-file', 'The file is empty.', 'Save or export the table again.')
  const lines = clean.split(/\r\r?\n|\r|\n/, LIMITS.lines + 2)
  if (lines.length > LIMITS.lines + 1) {
    const cause = `The file has more lines than the limit of ${LIMITS.lines}.`
    throw refuse('too-many-lines', cause, 'Give one value for each year and age.')
  }
  return lines
}

function withoutColourCodes(text: string): string {
  return text.replace(/\p{Cc}\[[\d;]{0,20}m/gu, (code) => (code.startsWith('\x1b') ? '' : code))
}

function isBinary(sample: string): boolean {
  const controls = sample.match(/(?![\t\r\n\f])[\p{Cc}\uFFFD]/gu)?.length ?? 0
  return sample.startsWith('%PDF') || controls > 1 + MAX_CONTROL_SHARE * sample.length
}
