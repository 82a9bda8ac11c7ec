import { isMissing, isNumeral } from './numerals'

interface Word {
  text: string
  start: number
  end: number
}

/** A no-break space between digits groups thousands, unless the line has no other kind of space. */
const WORD = /"[^"]{0,200}"|(?:\S|(?<=\d)[\u00A0\u202F\u2009](?=\d{3}(?![\d.])))+/g

/** Splits lines at white space. Where columns line up, a gap in a row becomes an empty field. */
export function splitAligned(lines: string[]): string[][] {
  const rows = lines.map((line) =>
    Array.from(
      (line.includes(' ') ? line : line.replace(/\s/g, ' ')).matchAll(WORD),
      ({ 0: text, index }) => ({
        text: text.replace(/^"(.*)"$/, '$1'),
        start: index,
        end: index + text.length,
      }),
    ),
  )
  const columns = columnSpans(rows.filter(isOfNumbers))
  return rows.map(
    (words) => (isOfNumbers(words) ? placeInColumns(words, columns) : null) ?? words.map(({ text }) => text),
  )
}

function isOfNumbers(words: Word[]): boolean {
  const numbers = words.filter(({ text }) => isNumeral(text) || isMissing(text))
  return numbers.length > words.length / 2
}

/**
 * Where each column starts and ends in the rows that have the most fields. Empty unless the columns are padded with
 * spaces and do not overlap.
 */
function columnSpans(rows: Word[][]): Omit<Word, 'text'>[] {
  const width = rows.reduce((most, words) => Math.max(most, words.length), 0)
  const full = rows.filter((words) => words.length === width)
  const spans = (full.at(0) ?? []).map((_, column) => ({
    start: full.reduce((least, words) => Math.min(least, words[column].start), Infinity),
    end: full.reduce((most, words) => Math.max(most, words[column].end), 0),
  }))
  const isPadded = full.some((words) =>
    words.some((word, at) => at > 0 && word.start > words[at - 1].end + 1),
  )
  return isPadded && spans.every((span, at) => at === 0 || span.start > spans[at - 1].end) ? spans : []
}

function placeInColumns(words: Word[], columns: Omit<Word, 'text'>[]): string[] | null {
  if (words.length >= columns.length || columns.length > 1000) return null
  const fields = columns.map(() => '')
  let column = 0
  for (const { text, start, end } of words) {
    while (column < columns.length && columns[column].end <= start) column++
    const span = columns.at(column)
    if (!span || end <= span.start || end > (columns.at(column + 1)?.start ?? Infinity)) return null
    fields[column++] = text
  }
  return fields
}
