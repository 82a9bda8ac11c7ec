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
    /[^\t -!#-~]/.test(line) ? wordsOn(line).map(({ text }) => text) : (line.match(/\S+/g) ?? []),
  )
  const areOfNumbers = rows.map(isOfNumbers)
  const width = rows.reduce((most, row, at) => (areOfNumbers[at] ? Math.max(most, row.length) : most), 0)
  const isShort = (at: number): boolean => areOfNumbers[at] && rows[at].length < width
  // The words' positions cost far more than the words, and only a short row needs them.
  if (!rows.some((_, at) => isShort(at))) return rows
  const columns = columnSpans(lines.filter((_, at) => areOfNumbers[at] && !isShort(at)))
  return rows.map((row, at) => (isShort(at) ? placeInColumns(wordsOn(lines[at]), columns) : null) ?? row)
}

function wordsOn(line: string): Word[] {
  return Array.from(
    (line.includes(' ') ? line : line.replace(/\s/g, ' ')).matchAll(WORD),
    ({ 0: text, index }) => ({
      text: text.replace(/^"(.*)"$/, '$1'),
      start: index,
      end: index + text.length,
    }),
  )
}

function isOfNumbers(texts: string[]): boolean {
  return texts.filter((text) => isNumeral(text) || isMissing(text)).length > texts.length / 2
}

/**
 * Where each column starts and ends in the rows that have the most fields. Empty unless the columns are padded with
 * spaces and do not overlap.
 */
function columnSpans(lines: string[]): Omit<Word, 'text'>[] {
  const full = lines.some((line) => /\S\s\s+\S/.test(line)) ? lines.map(wordsOn) : []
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
