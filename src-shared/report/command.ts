/** Commands as a POSIX shell reads them, broken into lines that fit across a page. */
import type { Command } from './document'

const LINE_LENGTH = 88
/** Leaves room for a flag before it, and for quotes. */
const JSON_LENGTH = 72

/** A word, or a value that is given as JSON. */
type Argument = string | number | object

export function shellWord(word: string): string {
  return /^[\p{L}\p{N}_@%+:,./-][\p{L}\p{N}_@%+=:,./-]*$/u.test(word)
    ? word
    : `'${word.replaceAll("'", "'\\''")}'`
}

/** Joins as many pieces as fit on each line. */
function fill(pieces: string[], space: string, lineBreak: string, length = LINE_LENGTH): string {
  return pieces.reduce((text, piece) => {
    const used = text.length - text.lastIndexOf('\n')
    return text + (used + piece.split('\n')[0].length <= length ? space : lineBreak) + piece
  })
}

/** JSON may break after a comma that is outside its strings. */
function jsonWord(value: object): string {
  const pieces = JSON.stringify(value).match(/(?:"(?:[^"\\]|\\.)*"|[^",])+,?/g) ?? []
  return shellWord(fill(pieces, '', '\n    ', JSON_LENGTH))
}

/** Each group, such as a flag and its value, stays on one line. */
export function command(name: string, groups: Argument[][]): Command {
  const word = (one: Argument): string => (typeof one === 'object' ? jsonWord(one) : shellWord(String(one)))
  const pieces = groups.filter(({ length }) => length > 0).map((group) => group.map(word).join(' '))
  return { kind: 'command', text: fill([`taufit ${name}`, ...pieces], ' ', ' \\\n  ') }
}

/** A flag with its value, or nothing if it has no value. */
export function flag(name: string, value: Argument | boolean | null | undefined): Argument[] {
  if (value === undefined || value === null || value === false) return []
  return value === true ? [name] : [name, value]
}
