/** A view as terminal text. Figures and look-up tables are left to the app and the report. */
import { extent, range } from '@shared/numbers'
import { sum } from '@shared/statistics'
import { columnGroups, formatCell, isTextColumn } from '@shared/views/table-text'
import type { Callout, Facts, Table, View, ViewNode } from '@shared/views/tree'

export const GAP = '  '
const MIN_WRAPPED_WIDTH = 10
const MIN_PROSE_WIDTH = 30
const TONES: Record<Callout['tone'], string> = { info: 'Note', warning: 'Warning', danger: 'WARNING' }

/** Replaces control characters, so that text from a file cannot send commands to the terminal or reorder a line. */
export function printable(text: string): string {
  return text.replace(/[\t\r\n]+/g, ' ').replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd')
}

/** Wraps at spaces, hanging the later lines under the end of `start`. */
function wrap(text: string, width: number, start = ''): string[] {
  const room = Math.max(MIN_PROSE_WIDTH, width - start.length)
  const lines: string[] = []
  for (const word of printable(text).split(' ')) {
    const last = lines.at(-1)
    if (last !== undefined && last.length + word.length < room) lines[lines.length - 1] = `${last} ${word}`
    else lines.push(word)
  }
  return lines.map((line, index) => ((index === 0 ? start : ' '.repeat(start.length)) + line).trimEnd())
}

function factLines({ items }: Facts, width: number): string[] {
  const labelWidth = extent(items.map(({ label }) => label.length))[1]
  const room = Math.min(labelWidth, Math.max(0, width - MIN_PROSE_WIDTH - 2 * GAP.length))
  return items.flatMap(({ label, value, detail }) => {
    // A label that would leave its value no room gets a line to itself.
    const [above, beside] = label.length > room ? [wrap(label, width, GAP), ''] : [[], printable(label)]
    return [
      ...above,
      ...wrap(detail ? `${value} (${detail})` : value, width, GAP + beside.padEnd(room) + GAP),
    ]
  })
}

/** Breaks a cell at spaces, or within a word that is too long. */
function cellLines(text: string, room: number): string[] {
  const pieces = text.match(new RegExp(`\\S.{0,${room - 1}}(?= |$)|\\S{${room}}`, 'gu'))
  return pieces ?? ['']
}

/** Narrows the widest of the columns that may wrap, until the table fits or they can give no more. */
function narrowed({ columns }: Table, natural: number[], width: number): number[] {
  const widths = [...natural]
  for (let excess = sum(widths) + GAP.length * widths.length - width; excess > 0; excess--) {
    const spare = widths.map((one, column) => (columns[column].wraps ? one : 0))
    const [, widest] = extent(spare)
    if (widest <= MIN_WRAPPED_WIDTH) break
    widths[spare.indexOf(widest)] -= 1
  }
  return widths
}

function tableLines(table: Table, width: number): string[] {
  const { columns } = table
  const titles = columns.map(({ title }) => printable(title))
  const body = table.rows.map((row) =>
    row.map((value, column) => printable(formatCell(value, columns[column]))),
  )
  const natural = titles.map(
    (title, column) => extent([title.length, ...body.map((row) => row[column].length)])[1],
  )
  const widths = narrowed(table, natural, width)
  const isText = columns.map((_column, index) => isTextColumn(table, index))

  let next = 0
  const groups = columnGroups(columns).map(({ title, span }) => {
    next += span
    const spanned = widths.slice(next - span, next).reduce((sum, one) => sum + one + GAP.length, -GAP.length)
    if (title === '') return ' '.repeat(spanned)
    widths[next - 1] += Math.max(0, title.length - spanned)
    return `${printable(title)} `.padEnd(spanned, '─').slice(0, Math.max(spanned, title.length))
  })

  const last = columns.length - 1
  const line = (cells: string[]): string[] => {
    const padded = cells.map((cell, column) =>
      isText[column] ? cell.padEnd(widths[column]) : cell.padStart(widths[column]),
    )
    if (!isText[last] || widths[last] < natural[last]) return [(GAP + padded.join(GAP)).trimEnd()]
    return wrap(cells[last], width, [''].concat(padded.slice(0, last), '').join(GAP))
  }
  const rowLines = (cells: string[]): string[] => {
    const parts = cells.map((cell, column) =>
      widths[column] < natural[column] ? cellLines(cell, widths[column]) : [cell],
    )
    const [, height] = extent(parts.map(({ length }) => length))
    return range(height).flatMap((row) => line(parts.map((part) => part.at(row) ?? '')))
  }
  return [
    ...(columns.some(({ group }) => group) ? [(GAP + groups.join(GAP)).trimEnd()] : []),
    ...rowLines(titles),
    ...body.flatMap(rowLines),
  ]
}

/** Lays a node out as blocks of lines. A blank line will separate each block from the next. */
function blocks(node: ViewNode, width: number): string[][] {
  switch (node.kind) {
    case 'section': {
      // A section with only small print left is skipped, since that describes figures, which are not drawn here.
      const shown = node.children.filter((child) => blocks(child, width).length > 0)
      if (shown.every((child) => child.kind === 'paragraph' && child.style === 'aside')) return []
      const heading = node.title === '' ? [] : [[printable(node.title), '─'.repeat(node.title.length)]]
      return [...heading, ...shown.flatMap((child) => blocks(child, width))]
    }
    case 'paragraph':
      return [wrap(node.text, width)]
    case 'callout':
      return [wrap(node.title ? `${node.title}. ${node.text}` : node.text, width, `${TONES[node.tone]}: `)]
    case 'facts':
      return [factLines(node, width)]
    case 'table': {
      if (node.detail) return []
      const prose = (text: string | undefined, start = ''): string[] => (text ? wrap(text, width, start) : [])
      return [
        [
          ...prose(node.title),
          ...prose(node.caveat, 'WARNING: '),
          ...tableLines(node, width),
          ...prose(node.caption, GAP),
        ],
      ]
    }
    case 'figure':
      return []
  }
}

export function viewText({ title, subtitle, sections }: View, width: number): string {
  const heading = [title, subtitle ?? ''].filter(Boolean).flatMap((text) => wrap(text, width))
  return [heading, ...sections.flatMap((section) => blocks(section, width))]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')
}
