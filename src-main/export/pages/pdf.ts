/** A report as a PDF, with its fonts embedded and its figures as vectors. */
import type { Report } from '@shared/report/document'
import pdfmake from 'pdfmake'
import type { Content, TFontFamilyTypes } from 'pdfmake/interfaces'
import { FONTS } from '../draw'
import { fontPath, TABLE_FONTS } from '../fonts'
import { COLOURS, introducesNext, PAGE, shortened, TEXT_WIDTH, FONT_SIZES } from './page'
import { piecesOf, type Piece } from './pdf-blocks'

/** The heading of a long table moves to the next page if it would start further down than this share of the page. */
const MAX_HEADING_DEPTH = 0.85

function useOwnFontsOnly(): void {
  const family = (normal: string, bold = normal, italics = normal): TFontFamilyTypes => ({
    normal: fontPath(normal),
    bold: fontPath(bold),
    italics: fontPath(italics),
    bolditalics: fontPath(bold),
  })
  const fonts = {
    sans: family(TABLE_FONTS.regular, TABLE_FONTS.bold),
    serif: family('DejaVuSerif', 'DejaVuSerif', 'DejaVuSerif-Italic'),
    figures: family(FONTS.regular, FONTS.bold),
    mono: family('DejaVuSansMono'),
  }
  const paths = Object.values(fonts).flatMap((faces): unknown[] => Object.values(faces))
  pdfmake.setFonts(fonts)
  pdfmake.setUrlAccessPolicy(() => false)
  pdfmake.setLocalAccessPolicy((path) => paths.includes(path))
}

/** Keeps each short piece whole, on one page with the headings and sentences that lead to it. */
function sectionContent({ title, blocks }: Report['sections'][number]): Content[] {
  const content: Content[] = []
  let leading: Content[] = [{ text: title, style: 'heading', outline: true }]
  const add = ({ content: piece, isShort }: Piece): void => {
    if (isShort) content.push({ stack: [...leading, piece], unbreakable: true })
    else content.push(...(leading.length > 0 ? [{ stack: leading, headlineLevel: 1 }] : []), piece)
    leading = []
  }
  for (const [index, block] of blocks.entries()) {
    const pieces = piecesOf(block)
    if (leading.length < 3 && pieces[0].isShort && introducesNext(blocks, index) && pieces.length === 1)
      leading.push(pieces[0].content)
    else pieces.forEach(add)
  }
  return [...content, ...leading]
}

export async function renderPdf({ title, subtitle, caveat, sections }: Report): Promise<Uint8Array> {
  useOwnFontsOnly()
  const masthead: Content[] = [
    { text: 'TAUFIT REPORT', color: COLOURS.accent, bold: true, fontSize: FONT_SIZES.small },
    { text: title, bold: true, fontSize: FONT_SIZES.title, lineHeight: 1.05, margin: [0, 2, 0, 3] },
    { text: subtitle ?? '', color: COLOURS.faint },
    { text: caveat ?? '', color: COLOURS.danger, bold: true },
    {
      canvas: [
        { type: 'line', x1: 0, y1: 4, x2: TEXT_WIDTH, y2: 4, lineWidth: 1.2, lineColor: COLOURS.accent },
      ],
    },
  ]
  const document = pdfmake.createPdf({
    info: { title, creator: 'Taufit' },
    language: 'en-GB',
    pageSize: 'A4',
    pageMargins: [PAGE.side, PAGE.top, PAGE.side, PAGE.bottom],
    defaultStyle: { font: 'sans', fontSize: FONT_SIZES.body, lineHeight: 1.15, color: COLOURS.text },
    styles: {
      heading: { bold: true, fontSize: FONT_SIZES.heading, margin: [0, 14, 0, 6] },
      lead: { fontSize: FONT_SIZES.lead },
      aside: { fontSize: FONT_SIZES.small, color: COLOURS.faint },
    },
    header: (page) => ({
      text: page > 1 ? shortened(caveat ?? '', 200) : '',
      color: COLOURS.danger,
      bold: true,
      fontSize: FONT_SIZES.small,
      margin: [PAGE.side, 32, PAGE.side, 0],
    }),
    footer: (page, pages) => ({
      columns: [shortened(title, 80), { text: `Page ${page} of ${pages}`, width: 80, alignment: 'right' }],
      style: 'aside',
      margin: [PAGE.side, 20, PAGE.side, 0],
    }),
    pageBreakBefore: ({ headlineLevel, startPosition }) =>
      headlineLevel === 1 && startPosition.verticalRatio > MAX_HEADING_DEPTH,
    content: [...masthead, ...sections.flatMap(sectionContent)],
  })
  return document.getBuffer()
}
