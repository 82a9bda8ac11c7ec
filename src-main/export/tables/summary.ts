/** What a format of tables alone must still say: whose numbers they are, from what settings, and how far to trust them. */
import { runIn, tablesOf, type Block, type Numbered, type Report } from '@shared/report/document'
import { InputError } from '@shared/stock/messages'
import type { Table } from '@shared/views/tree'

export type Line = [label: string, text: string]
/** The label of a line that heads those after it. */
export const HEADING = 'Section'

function linesOf(block: Block): Line[] {
  if (block.kind === 'paragraph' && block.style === 'lead') return [['Finding', block.text]]
  if (block.kind === 'callout')
    return [[block.tone === 'info' ? 'Note' : 'Warning', runIn(block) + block.text]]
  if (block.kind === 'command') return [['Command', block.text.replace(/\\\n {2}|\n {4}/g, '')]]
  if (block.kind !== 'facts') return []
  return block.items.map(({ label, value, detail }) => [label, detail ? `${value} (${detail})` : value])
}

/** Each run of lines has its heading, since one label can stand in several places, as "Seed" does. */
function sectionLines(section: Report['sections'][number]): Line[] {
  // Only some sections have lines, so their numbers would skip.
  const title = section.title.replace(/^\d+\. /, '')
  let heading: Line[] = [[HEADING, title]]
  return section.blocks.flatMap((block) => {
    if (block.kind === 'subheading') heading = [[HEADING, `${title}: ${block.text}`]]
    const lines = linesOf(block)
    return lines.length > 0 ? [...heading.splice(0), ...lines] : []
  })
}

export function summaryLines({ title, subtitle, caveat, sections }: Report): Line[] {
  const lines: Line[] = [
    ['Report', title],
    ['About', subtitle ?? ''],
    ['Warning', caveat ?? ''],
    ...sections.flatMap(sectionLines),
  ]
  const isRepeatedWarning = ([label, text]: Line, at: number): boolean =>
    label === 'Warning' && lines.findIndex((line) => line[1] === text) < at
  return lines.filter((line, at) => line[1] !== '' && !isRepeatedWarning(line, at))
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
