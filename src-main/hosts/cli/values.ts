/** Reading the values of flags, strictly. */
import { readFileSync, statSync } from 'node:fs'
import { decodeText, refuseStoreFile } from '@main/service'
import { readNumber } from '@shared/number-text'
import { parseWith } from '@shared/parse'
import type { z } from '@shared/schema'
import { InputError } from '@shared/stock/messages'
import { InvalidArgumentError, Option } from 'commander'

/** Settings are a few lines long; anything past this is the wrong file. */
const MAX_SETTINGS_BYTES = 2 ** 20

export function usageError(cause: string, remedy?: string): InputError {
  return new InputError({ code: 'usage', cause, remedy })
}

/** Whether the text is a plain decimal number. `Number` alone would accept "", "0x10" and "Infinity". */
export function isNumber(text: string): boolean {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()) && Number.isFinite(Number(text))
}

/** A flag's number, with a decimal point or comma. NaN if it is none. `refuse` words an ambiguous one such as 1,234. */
export function decimalIn(
  text: string,
  refuse = (why: string): Error => new InvalidArgumentError(why),
): number {
  if (!isNumber(text.replace(',', '.'))) return NaN
  const read = readNumber(text)
  if ('ambiguity' in read) throw refuse(read.ambiguity)
  return read.value
}

export function anyNumber(text: string): number {
  const value = decimalIn(text)
  if (!Number.isNaN(value)) return value
  throw new InvalidArgumentError('It must be a number.')
}

/** Makes a parser for a flag whose choices are too many to list in the help. */
export function oneOf(choices: readonly string[]): (text: string) => string {
  return (text) => {
    if (choices.includes(text)) return text
    throw new InvalidArgumentError(`It must be one of: ${choices.join(', ')}.`)
  }
}

export function positiveNumber(text: string): number {
  const value = decimalIn(text)
  if (value > 0) return value
  throw new InvalidArgumentError('It must be a number above 0.')
}

export function numberWithin({ min, max }: { min: number; max: number }): (text: string) => number {
  return (text) => {
    const value = decimalIn(text)
    if (value >= min && value <= max) return value
    throw new InvalidArgumentError(`It must be a number from ${min} to ${max}.`)
  }
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = Number(text)
    if (isNumber(text) && Number.isInteger(value) && value >= min && value <= max) return value
    const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`
    throw new InvalidArgumentError(`It must be a whole number ${range}.`)
  }
}

export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text]
}

export function runIds(text: string, earlier: number[] = []): number[] {
  return [...earlier, wholeNumber(1)(text)]
}

/** A parser that refuses a repeated flag, whose second value would otherwise silently replace its first. */
export function once(text: string, earlier?: string): string {
  if (earlier !== undefined) throw new InvalidArgumentError('This option can be given only once.')
  return text
}

const FILE_FAULTS = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'part of its path is a file'],
  ['EEXIST', 'part of its path is a file'],
  ['EACCES', 'permission was denied'],
  ['EPERM', 'permission was denied'],
  ['ENOSPC', 'the disk is full'],
])

export function fileError(file: string, verb: 'read' | 'written', error: unknown): InputError {
  const reason = FILE_FAULTS.get((error as NodeJS.ErrnoException).code ?? '') ?? (error as Error).message
  return new InputError({ code: 'file-access', place: { file }, cause: `It cannot be ${verb}: ${reason}.` })
}

export function readWhole(path: string, maxBytes: number): Buffer {
  refuseStoreFile(path)
  try {
    if (statSync(path).size > maxBytes) throw new Error(`it is larger than ${maxBytes / 2 ** 20} MB`)
    return readFileSync(path)
  } catch (error) {
    throw fileError(path, 'read', error)
  }
}

/** Settings given as JSON itself, or as the name of a file that holds it. */
export function readSettings<Schema extends z.ZodType>(
  given: string,
  flag: string,
  schema: Schema,
  complete = (value: unknown): unknown => value,
): z.output<Schema> {
  const inline = /^\s*[{[]/.test(given)
  const place = { file: inline ? flag : given }
  const text = inline ? given : decodeText(readWhole(given, MAX_SETTINGS_BYTES))
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch (error) {
    throw new InputError({
      code: 'bad-json',
      place,
      cause: `This is not valid JSON: ${(error as Error).message}.`,
    })
  }
  return parseWith(schema, complete(value), place.file)
}

/**
 * Parses a name for a run or a stock. It is checked before any work, so that a bad one cannot leave a run half
 * made.
 */
export function runName(text: string): string {
  if (text.trim().length > 0 && text.trim().length <= 200) return text.trim()
  throw new InvalidArgumentError('It must have from 1 to 200 characters.')
}

export function workersOption(): Option {
  const help = 'threads to use (default: one for each core); the result does not depend on it'
  return new Option('--workers <n>', help).argParser(wholeNumber(1))
}
