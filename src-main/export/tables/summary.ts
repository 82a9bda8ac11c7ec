/** What a format of tables alone must still say: whose numbers they are, and how far to trust them. */
import { runIn, tablesOf, type Block, type Numbered, type Report } from '@shared/report/document'
import { REPRODUCE_SECTION } from '@shared/report/outline'
import { InputError } from '@shared/stock/messages'
import type { Table } from '@shared/views/tree'

export type Line = [label: string, text: string]

function linesOf(block: Block, section: string): Line[] {
  if (block.kind === 'paragraph' && block.style === 'lead') return [['Finding', block.text]]
  if (block.kind === 'callout')
    return [[block.tone === 'info' ? 'Note' : 'Warning', runIn(block) + block.text]]
  if (block.kind === 'command') return [['Command', block.text.replace(/\\\n {2}|\n {4}/g, '')]]
  if (block.kind !== 'facts' || (block.style === 'list' && section !== REPRODUCE_SECTION)) return []
  return block.items.map(({ label, value, detail }) => [label, detail ? `${value} (${detail})` : value])
}

export function summaryLines({ title, subtitle, caveat, sections }: Report): Line[] {
  const lines: Line[] = [
    ['Report', title],
    ['About', subtitle ?? ''],
    ['Warning', caveat ?? ''],
    ...sections.flatMap(({ id, blocks }) => blocks.flatMap((block) => linesOf(block, id))),
  ]
  return [...new Map(lines.map((line) => [line.join(), line])).values()].filter(([, text]) => text !== '')
}

export function requireTables(report: Report): Numbered<Table>[] {
  const tables = tablesOf(report)
  if (tables.length > 0) return tables
  throw new InputError({
    code: 'no-tables',
    cause: 'The chosen sections hold no tables.',
    remedy: 'Choose more sections, or another format.',
  })
}
