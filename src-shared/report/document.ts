/** A view as a document: its sections chosen and numbered, with its long tables moved to an appendix. */
import { InputError } from '../stock/messages'
import type { Callout, Facts, Figure, Paragraph, Table, ViewNode } from '../views/tree'

/** One line of mathematics, with scripts written `N_{j,t}` and `τ^{2}`. It never holds users' text. */
export interface Equation {
  kind: 'equation'
  text: string
}

/** Lines to type in a shell. */
export interface Command {
  kind: 'command'
  text: string
}

export type ChapterNode = ViewNode | Equation | Command

export interface Chapter {
  id: string
  title: string
  children: ChapterNode[]
}

/** All that a report could hold. Any view is one. */
export interface Manuscript {
  title: string
  subtitle?: string
  sections: Chapter[]
}

export type Numbered<Node> = Node & { number: string }

/** Figures of one size, side by side. */
export interface FigureRow {
  kind: 'figures'
  size: Figure['size']
  figures: Numbered<Figure>[]
}

export type Block =
  | Paragraph
  | Callout
  | Facts
  | Command
  | Numbered<Equation>
  | Numbered<Table>
  | FigureRow
  | { kind: 'subheading'; text: string }

export interface Report {
  title: string
  subtitle?: string
  /** Why its numbers are not to be trusted. No choice of sections removes it. */
  caveat?: string
  sections: { id: string; title: string; blocks: Block[] }[]
}

export interface ReportChoices {
  sections?: string[]
  /** Whether to keep the long look-up tables of those sections. */
  appendix?: boolean
  /** Nothing but this table. */
  table?: string
}

export const FIGURES_ACROSS: Record<Figure['size'], number> = { wide: 1, half: 2, small: 3 }

export function flatten(nodes: ChapterNode[]): ChapterNode[] {
  return nodes.flatMap((node) => (node.kind === 'section' ? [node, ...flatten(node.children)] : [node]))
}

function unknown(what: string, id: string | undefined, known: { id: string }[]): InputError {
  return new InputError({
    code: `unknown-${what}`,
    cause: id === undefined ? `The report has no ${what}s.` : `This report has no ${what} "${id}".`,
    remedy: known.length > 0 ? `Choose among: ${known.map((one) => one.id).join(', ')}.` : undefined,
  })
}

/** The one with this id, or the first. */
export function pick<Item extends { id: string }>(what: string, items: Item[], id?: string): Item {
  const found = id === undefined ? items.at(0) : items.find((item) => item.id === id)
  if (found) return found
  throw unknown(what, id, items)
}

function chosenChapters({ sections }: Manuscript, wanted?: string[]): Chapter[] {
  if (wanted === undefined) return sections
  if (wanted.length === 0) throw unknown('section', undefined, sections)
  const chosen = wanted.map((id) => pick('section', sections, id))
  return sections.filter((chapter) => chosen.includes(chapter))
}

/** Those of the answer, and any that every table and figure bears. The rest concern only their own numbers. */
function caveatOf({ sections }: Manuscript): string | undefined {
  const caveatsIn = (chapters: Chapter[]): (string | undefined)[] =>
    flatten(chapters.flatMap(({ children }) => children)).flatMap((node) =>
      node.kind === 'table' || node.kind === 'figure' ? [node.caveat] : [],
    )
  const all = caveatsIn(sections)
  const caveats = [...caveatsIn(sections.slice(0, 1)), ...(new Set(all).size === 1 ? all : [])]
  return [...new Set(caveats.filter(Boolean))].join(' ') || undefined
}

class Numbering {
  readonly appendix: Numbered<Table>[] = []
  private readonly counts = { table: 0, figure: 0, equation: 0 }

  constructor(private readonly keepsAppendix: boolean) {}

  blocksOf(children: ChapterNode[]): Block[] {
    const blocks: Block[] = []
    const earlier = this.appendix.length
    for (const node of flatten(children)) {
      if (node.kind === 'section') blocks.push({ kind: 'subheading', text: node.title })
      else if (node.kind === 'figure') this.place(node, blocks)
      else if (node.kind === 'table' && node.detail) this.setAside(node)
      else if (node.kind === 'table' || node.kind === 'equation') blocks.push(this.next(node))
      else blocks.push(node)
    }
    const moved = this.appendix.slice(earlier).map((table) => `${labelOf(table)}, ${table.title}`)
    if (moved.length > 0)
      blocks.push({ kind: 'paragraph', style: 'aside', text: `In the appendix: ${moved.join('; ')}.` })
    return blocks
  }

  private next<Node extends Table | Figure | Equation>(node: Node): Numbered<Node> {
    return { ...node, number: String(++this.counts[node.kind]) }
  }

  private setAside(table: Table): void {
    if (this.keepsAppendix) this.appendix.push({ ...table, number: `A${this.appendix.length + 1}` })
  }

  private place(figure: Figure, blocks: Block[]): void {
    const { size } = figure
    const row = blocks.at(-1)
    if (row?.kind === 'figures' && row.size === size && row.figures.length < FIGURES_ACROSS[size])
      row.figures.push(this.next(figure))
    else blocks.push({ kind: 'figures', size, figures: [this.next(figure)] })
  }
}

export function composeReport(manuscript: Manuscript, choices: ReportChoices = {}): Report {
  const numbering = new Numbering(choices.appendix ?? true)
  const sections = chosenChapters(manuscript, choices.sections).map(({ id, title, children }, index) => ({
    id,
    title: `${index + 1}. ${title}`,
    blocks: numbering.blocksOf(children),
  }))
  if (numbering.appendix.length > 0)
    sections.push({ id: 'appendix', title: 'Appendix: look-up tables', blocks: numbering.appendix })
  const { title, subtitle } = manuscript
  const report = { title, subtitle, caveat: caveatOf(manuscript), sections }
  if (choices.table === undefined) return report
  const table = pick('table', tablesOf(report), choices.table)
  return { ...report, sections: [{ id: table.id, title: table.title, blocks: [table] }] }
}

function blocksOf({ sections }: Report): Block[] {
  return sections.flatMap(({ blocks }) => blocks)
}

export function tablesOf(report: Report): Numbered<Table>[] {
  return blocksOf(report).filter((block) => block.kind === 'table')
}

export function figuresOf(report: Report): Numbered<Figure>[] {
  return blocksOf(report).flatMap((block) => (block.kind === 'figures' ? block.figures : []))
}

export function labelOf({ kind, number }: Numbered<Table | Figure>): string {
  return `${kind === 'table' ? 'Table' : 'Figure'} ${number}`
}

export function titleOf(node: Table | Figure): string {
  return 'status' in node && node.status ? `${node.title}: ${node.status}` : node.title
}

export function headingOf(node: Numbered<Table | Figure>): string {
  return `${labelOf(node)}. ${titleOf(node)}`
}

/** A callout's title as the start of its text. */
export function runIn({ title }: Callout): string {
  return title ? `${title.replace(/\.$/, '')}. ` : ''
}
