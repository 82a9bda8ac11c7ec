/** A report as a Word document whose text, tables and equations can all be edited. */
import { FIGURES_ACROSS, runIn, type Block, type FigureRow, type Report } from '@shared/report/document'
import {
  Document,
  Footer,
  Header,
  ImageRun,
  Packer,
  PageNumber,
  Paragraph,
  Tab,
  TextRun,
  type Table,
} from 'docx'
import { drawPng } from '../draw'
import { equationRuns } from '../equation'
import { describeFigure } from '../figure'
import { FIGURE_GAP, figureBox, introducesNext, PAGE, pageDrawing, shortened, TEXT_WIDTH } from './page'
import { twips, WORD_STYLES } from './word-styles'
import { captionRuns, caveatParagraphs, factsTable, gap, grid, tableParts } from './word-tables'

const PIXELS_PER_POINT = 96 / 72
const CENTRE_TAB = { type: 'center', position: twips(TEXT_WIDTH / 2) } as const
const RIGHT_TAB = { type: 'right', position: twips(TEXT_WIDTH) } as const
const PARAGRAPH_STYLES = { plain: 'Prose', lead: 'Lead', aside: 'Aside' }

function figureParts({ size, figures }: FigureRow): (Paragraph | Table)[] {
  const { width, height } = figureBox(size)
  const parts = figures.map((figure) => {
    const picture = new ImageRun({
      type: 'png',
      data: drawPng(pageDrawing(figure)),
      transformation: { width: width * PIXELS_PER_POINT, height: height * PIXELS_PER_POINT },
      altText: {
        id: figure.number,
        name: figure.id,
        title: figure.title,
        description: describeFigure(figure),
      },
    })
    return [
      new Paragraph({ children: [picture], keepNext: size === 'wide' }),
      new Paragraph({ style: 'Caption', children: captionRuns(figure), keepNext: size === 'wide' }),
      ...caveatParagraphs(figure.caveat),
      new Paragraph({ style: 'Aside', text: figure.caption ?? '', spacing: { before: 0 } }),
    ]
  })
  if (size === 'wide') return parts.flat()
  const widths = parts.map((_part, index) => width + (index < FIGURES_ACROSS[size] - 1 ? FIGURE_GAP : 0))
  const margins = { right: twips(FIGURE_GAP) }
  const cells = parts.map((children, index) => ({ children, ...(widths[index] > width && { margins }) }))
  return [grid({ widths, rows: [cells], padding: [0, 0] }), gap()]
}

function partsOf(block: Block, keepNext: boolean): (Paragraph | Table)[] {
  switch (block.kind) {
    case 'subheading':
      return [new Paragraph({ text: block.text, heading: 'Heading2' })]
    case 'paragraph': {
      return [new Paragraph({ text: block.text, style: PARAGRAPH_STYLES[block.style ?? 'plain'], keepNext })]
    }
    case 'callout': {
      const children = [new TextRun({ text: runIn(block), bold: true }), new TextRun(block.text)]
      return [new Paragraph({ children, style: `Callout-${block.tone}` })]
    }
    case 'command': {
      const children = block.text
        .split('\n')
        .map((text, line) => new TextRun({ text, break: Math.min(line, 1) }))
      return [new Paragraph({ children, style: 'Command' })]
    }
    case 'equation': {
      const runs = equationRuns(block).map(
        ({ text, italic, script }) =>
          new TextRun({ text, italics: italic, subScript: script === 'sub', superScript: script === 'sup' }),
      )
      const children = [
        new TextRun({ children: [new Tab()] }),
        ...runs,
        new TextRun({ children: [new Tab(), `(${block.number})`] }),
      ]
      return [new Paragraph({ children, style: 'Equation', tabStops: [CENTRE_TAB, RIGHT_TAB] })]
    }
    case 'facts':
      return [factsTable(block), gap()]
    case 'table':
      return tableParts(block)
    case 'figures':
      return figureParts(block)
  }
}

export function renderWord({ title, subtitle, caveat, sections }: Report): Promise<Uint8Array> {
  const body = sections.flatMap(({ title: text, blocks }) => [
    new Paragraph({ text, heading: 'Heading1' }),
    ...blocks.flatMap((block, index) => partsOf(block, introducesNext(blocks, index))),
  ])
  const foot = new Paragraph({
    style: 'Label',
    tabStops: [RIGHT_TAB],
    children: [
      new TextRun(shortened(title, 80)),
      new TextRun({ children: [new Tab(), 'Page ', PageNumber.CURRENT, ' of ', PageNumber.TOTAL_PAGES] }),
    ],
  })
  const [top, bottom, side, edge] = [PAGE.top, PAGE.bottom, PAGE.side, 30].map(twips)
  const page = {
    size: { width: twips(PAGE.width), height: twips(PAGE.height) },
    margin: { top, bottom, left: side, right: side, header: edge, footer: edge },
  }
  const document = new Document({
    title,
    creator: 'Taufit',
    lastModifiedBy: 'Taufit',
    styles: WORD_STYLES,
    sections: [
      {
        properties: { page },
        ...(caveat && {
          headers: { default: new Header({ children: caveatParagraphs(shortened(caveat, 200)) }) },
        }),
        footers: { default: new Footer({ children: [foot] }) },
        children: [
          new Paragraph({ text: 'TAUFIT REPORT', style: 'Brand' }),
          new Paragraph({ text: title, heading: 'Title' }),
          new Paragraph({ text: subtitle ?? '', style: 'Subtitle' }),
          ...caveatParagraphs(caveat),
          ...body,
        ],
      },
    ],
  })
  return Packer.toBuffer(document)
}
