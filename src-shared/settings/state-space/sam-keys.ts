/** The text of a SAM configuration, as keys with rows of words. */
import { InputError } from '../../stock/messages'
import type { Configuration, Place } from '../../stock/stock'

interface Row {
  line: number
  words: string[]
}

const KEY_LINE = /^\s*\$(\w+)(.*)/

/** Whether a text is a configuration: it starts one of the keys that SAM has always had. */
export function isSamConfiguration(text: string): boolean {
  return /^\s*\$(minAge|maxAge|maxAgePlusGroup|key[A-Z]\w+|corFlag|obsCorStruct|stockRecruitmentModelCode|fbarRange)\s*$/m.test(
    text,
  )
}

/** Every reader gives undefined for a key that is absent or empty, and throws an InputError for a faulty one. */
export class SamKeys {
  private readonly keys = new Map<string, { line: number; rows: Row[] }>()
  private readonly source: Place

  constructor({ file, sheet, text }: Configuration) {
    this.source = sheet === undefined ? { file } : { file, sheet, rObject: {} }
    let rows: Row[] = []
    text.split(/\r\n?|\n/).forEach((whole, position) => {
      const line = position + 1
      const content = whole.replace(/#.*/, '')
      const start = KEY_LINE.exec(content)
      if (start) {
        const earlier = this.keys.get(start[1])
        if (earlier)
          this.refuse(start[1], `is given twice; the first is on line ${earlier.line}.`, 'Remove one.', line)
        this.keys.set(start[1], { line, rows: (rows = []) })
      }
      const words = (start?.[2] ?? content).match(/[^\s,;"'“”]+/g)
      if (words) rows.push({ line, words })
    })
  }

  get names(): string[] {
    return [...this.keys.keys()]
  }

  lineOf(key: string): number | undefined {
    return this.keys.get(key)?.line
  }

  /** A list in R has keys, but no lines. */
  placeOf(line: number | undefined): Place {
    return this.source.rObject ? this.source : { ...this.source, line }
  }

  refuse(key: string, cause: string, remedy: string, line = this.lineOf(key)): never {
    throw new InputError({
      code: 'bad-configuration',
      place: this.placeOf(line),
      cause: `$${key} ${cause}`,
      remedy,
    })
  }

  words(key: string): string[] | undefined {
    const words = this.rowsOf(key).flatMap((row) => row.words)
    return words.length > 0 ? words : undefined
  }

  /** NA is null. `expected` gives the counts that it may have, and says what they are of. */
  numbers(key: string, expected?: { counts: number[]; of: string }): (number | null)[] | undefined {
    const numbers = this.rowsOf(key).flatMap(({ line, words }) =>
      words.map((word) => {
        if (word === 'NA') return null
        if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(word)) return Number(word)
        return this.refuse(
          key,
          `holds "${word.slice(0, 20)}", which is not a number.`,
          'Write a number, or NA.',
          line,
        )
      }),
    )
    if (numbers.length === 0) return undefined
    this.checkCount(key, numbers.length, expected)
    return numbers
  }

  checkCount(key: string, count: number, expected?: { counts: number[]; of: string }): void {
    if (expected && !expected.counts.includes(count))
      this.refuse(
        key,
        `has ${count} ${count === 1 ? 'value' : 'values'}, but needs ${expected.counts[0]}${expected.of}.`,
        'Check that the configuration is of this stock.',
      )
  }

  /** Whole numbers, where any below 0 is null too. */
  groups(key: string, expected?: { counts: number[]; of: string }): (number | null)[] | undefined {
    return this.numbers(key, expected)?.map((number) => {
      if (number !== null && !Number.isSafeInteger(number))
        this.refuse(
          key,
          `holds ${number}, which is not a whole number.`,
          'Number the groups from 0, with -1 for none.',
        )
      return number !== null && number >= 0 ? number : null
    })
  }

  /** `shape` says in words what the rows and the columns are. */
  matrix(key: string, rowCount: number, columnCount: number, shape: string): (number | null)[][] | undefined {
    const groups = this.groups(key)
    if (!groups) return undefined
    const rows = this.rowsOf(key)
    const widths = new Set(rows.map(({ words }) => words.length))
    // Rows may be wrapped or run together, but lines of one length that is no row's are a matrix of another shape.
    const isMisshapen =
      widths.size === 1 &&
      rows.length > 1 &&
      !widths.has(columnCount) &&
      !Number.isInteger(rows.length / rowCount)
    const odd = rows.length === rowCount ? rows.find(({ words }) => words.length !== columnCount) : undefined
    if (groups.length !== rowCount * columnCount || isMisshapen || odd) {
      const found =
        widths.size === 1 || !odd
          ? `has ${rows.length} ${rows.length === 1 ? 'row' : 'rows'} of ${[...widths].join(' or ')}`
          : `has a row of ${odd.words.length}`
      const line = widths.size > 1 ? odd?.line : undefined
      this.refuse(
        key,
        `${found}, but needs ${rowCount} of ${columnCount}: ${shape}.`,
        'Check that the configuration is of this stock, and that all its surveys are loaded.',
        line,
      )
    }
    return Array.from({ length: rowCount }, (_, row) =>
      groups.slice(row * columnCount, (row + 1) * columnCount),
    )
  }

  private rowsOf(key: string): Row[] {
    return this.keys.get(key)?.rows ?? []
  }
}
