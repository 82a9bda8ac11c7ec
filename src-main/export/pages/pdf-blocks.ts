/**
 * Turns each kind of report block into pdfmake's content. All widths are fixed, since a long word would stretch an
 * automatic one off the page.
 */
import {
  headingOf,
  runIn,
  type Block,
  type Equation,
  type FigureRow,
  type Numbered,
} from '@shared/report/document'
import type { Facts, Table } from '@shared/views/tree'
import type { Content, ContentStack, ContentText, CustomTableLayout, TableCell } from 'pdfmake/interfaces'
import { drawSvg } from '../draw'
import { equationRuns } from '../equation'
import { FIGURE_GAP, figureBox, groupFill, COLOURS, pageDrawing, TEXT_WIDTH, TONES, FONT_SIZES } from './page'
import { CELL_PADDING, isShort, panelHeading, panelsOf, type Panel } from './panels'

/** pdfmake cuts off what is kept whole but is taller than a page, so only text this short is kept whole. */
const MAX_UNBROKEN_LETTERS = 1200

export interface Piece {
  content: Content
  /** Whether it surely fits on a page, and so may be kept whole. */
  isShort: boolean
}

function layout(across: number, down: number, rest: CustomTableLayout = {}): CustomTableLayout {
  return {
    hLineWidth: () => 0,
    vLineWidth: () => 0,
    paddingLeft: () => across,
    paddingRight: () => across,
    paddingTop: () => down,
    paddingBottom: () => down,
    ...rest,
  }
}

const caveatLines = (caveat: string | undefined): Content[] =>
  caveat === undefined
    ? []
    : [{ text: caveat, color: COLOURS.danger, bold: true, fontSize: FONT_SIZES.small }]

function panelPiece(table: Numbered<Table>, panel: Panel): Piece {
  const { columns, groups, rows, size, note } = panel
  const spanning = (cell: ContentText | ContentStack, span: number): TableCell[] => [
    { ...cell, colSpan: span },
    ...Array.from({ length: span - 1 }, () => ''),
  ]
  const cells = (row: string[], bold = false): TableCell[] =>
    row.map((text, index) => ({
      text,
      margin: [columns[index].indent, 0, 0, 0],
      bold,
      alignment: columns[index].isText ? 'left' : 'right',
    }))
  // The heading is one of the repeated rows, so that no page of the table is without it or its caveat.
  const heading = [
    { text: panelHeading(table, panel), bold: true, fontSize: 9 },
    ...caveatLines(table.caveat),
  ]
  const head = [
    spanning({ stack: heading, margin: [-CELL_PADDING, 0, 0, 2] }, columns.length),
    ...(groups.length > 0
      ? [
          groups.flatMap(({ title, span }, index) =>
            spanning(
              {
                text: title,
                bold: true,
                alignment: 'center',
                fillColor: title ? groupFill(index) : undefined,
              },
              span,
            ),
          ),
        ]
      : []),
    cells(
      columns.map(({ title }) => title),
      true,
    ),
  ]
  const isRule = (line: number): boolean => [1, head.length, head.length + rows.length].includes(line)
  const grid: Content = {
    fontSize: size,
    lineHeight: 1.05,
    table: {
      headerRows: head.length,
      keepWithHeaderRows: Math.min(2, rows.length),
      dontBreakRows: rows.every((row) => row.join('').length < MAX_UNBROKEN_LETTERS),
      widths: columns.map(({ width }) => width - 2 * CELL_PADDING),
      body: [...head, ...rows.map((row) => cells(row))],
    },
    layout: layout(CELL_PADDING, table.detail ? 0.8 : 1.8, {
      hLineWidth: (line) => (isRule(line) ? 0.6 : line > head.length && !table.detail ? 0.3 : 0),
      hLineColor: (line) => (isRule(line) ? COLOURS.rule : COLOURS.hairline),
    }),
  }
  const under: Content[] = note ? [{ text: note, style: 'aside', margin: [0, 4, 0, 0] }] : []
  return { content: { stack: [grid, ...under], margin: [0, 4, 0, 10] }, isShort: isShort(panel) }
}

function factsContent({ style, items }: Facts): Content {
  if (style === 'tiles') {
    const row = (cell: (item: Facts['items'][number], index: number) => ContentText): TableCell[] =>
      items.map((item, index) => ({ ...cell(item, index), fillColor: COLOURS.tint }))
    const body = [
      row(({ label }) => ({ text: label, style: 'aside', margin: [0, 5, 0, 0] })),
      row(({ value }, index) => ({
        text: value,
        bold: true,
        fontSize: FONT_SIZES.tile,
        color: index === 0 ? COLOURS.accent : COLOURS.text,
      })),
      row(({ detail = '' }) => ({ text: detail, style: 'aside', margin: [0, 0, 0, 4] })),
    ]
    return {
      table: { widths: items.map(() => (TEXT_WIDTH + 4) / items.length - 14), body },
      layout: layout(5, 0, {
        vLineWidth: (line) => (line % items.length === 0 ? 0 : 4),
        vLineColor: 'white',
      }),
      margin: [0, 2, 0, 8],
    }
  }
  const body = items.map(({ label, value, detail }) => [
    { text: label, color: COLOURS.faint },
    detail ? `${value} (${detail})` : value,
  ])
  return {
    fontSize: 8.5,
    table: { widths: [144, TEXT_WIDTH - 156], body },
    layout: layout(0, 1.5, { hLineWidth: () => 0.3, hLineColor: COLOURS.hairline, paddingRight: () => 6 }),
    margin: [0, 2, 0, 8],
  }
}

function figuresContent({ size, figures }: FigureRow): Content {
  const { width, height } = figureBox(size)
  const columns = figures.map((figure) => ({
    width,
    stack: [
      {
        svg: drawSvg(pageDrawing(figure), `f${figure.number}`, { hasFont: true }),
        font: 'figures',
        width,
        height,
      },
      {
        text: [{ text: `${headingOf(figure)}. `, bold: true, color: COLOURS.text }, figure.caption ?? ''],
        style: 'aside',
        margin: [0, 3, 0, 0] as [number, number, number, number],
      },
      ...caveatLines(figure.caveat),
    ],
  }))
  return { columns, columnGap: FIGURE_GAP, margin: [0, 4, 0, 10] }
}

function equationContent(equation: Numbered<Equation>): Content {
  const text = equationRuns(equation).map(({ text: run, italic, script }) => ({
    text: run,
    italics: italic,
    sub: script === 'sub',
    sup: script === 'sup',
  }))
  return {
    columns: [
      { text, font: 'serif', fontSize: 10.5, alignment: 'center' },
      { text: `(${equation.number})`, width: 24, alignment: 'right' },
    ],
    margin: [0, 0, 0, 8],
  }
}

function boxed(cell: ContentText | ContentStack, fillColor: string, edge: string): Content {
  return {
    table: { widths: [TEXT_WIDTH - 18], body: [[{ ...cell, fillColor }]] },
    layout: layout(8, 4, { vLineWidth: (line) => (line === 0 ? 2 : 0), vLineColor: edge }),
    margin: [0, 0, 0, 6],
  }
}

function contentOf(block: Exclude<Block, Table>): Content {
  switch (block.kind) {
    case 'subheading':
      return { text: block.text, bold: true, fontSize: FONT_SIZES.subheading, margin: [0, 6, 0, 4] }
    case 'paragraph':
      return { text: block.text, style: block.style, margin: [0, 0, 0, 6] }
    case 'callout': {
      const { fill, edge } = TONES[block.tone]
      const text = [{ text: runIn(block), bold: true }, block.text]
      return boxed({ text, fontSize: 9 }, fill, edge)
    }
    case 'command': {
      const stack = block.text.split('\n').map((line) => ({ text: line, preserveLeadingSpaces: true }))
      return boxed({ stack, font: 'mono', fontSize: 7.5 }, COLOURS.tint, COLOURS.rule)
    }
    case 'facts':
      return factsContent(block)
    case 'equation':
      return equationContent(block)
    case 'figures':
      return figuresContent(block)
  }
}

export function piecesOf(block: Block): Piece[] {
  if (block.kind === 'table') return panelsOf(block).map((panel) => panelPiece(block, panel))
  const isShort = block.kind === 'figures' || JSON.stringify(block).length < MAX_UNBROKEN_LETTERS
  return [{ content: contentOf(block), isShort }]
}
