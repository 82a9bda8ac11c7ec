/** Named styles, so that a working group can restyle a whole report by changing them in Word. */
import type { IParagraphStyleOptions, IRunOptions, IStylesOptions } from 'docx'
import { COLOURS, TONES, FONT_SIZES } from './page'

export const twips = (points: number): number => Math.round(20 * points)
export const hex = (colour: string): string => colour.slice(1).toUpperCase()

type ParagraphFormat = IParagraphStyleOptions['paragraph']

const type = (points: number, colour = COLOURS.text, bold = false): IRunOptions => ({
  size: 2 * points,
  color: hex(colour),
  bold,
})
const spaced = (before: number, after: number): ParagraphFormat => ({
  spacing: { before: twips(before), after: twips(after) },
})

function style(id: string, run: IRunOptions, paragraph: ParagraphFormat): IParagraphStyleOptions {
  return { id, name: id, basedOn: 'Normal', quickFormat: true, run, paragraph }
}

function boxed(fill: string, edge: string): ParagraphFormat {
  return {
    ...spaced(2, 7),
    keepLines: true,
    indent: { left: twips(8) },
    shading: { type: 'clear', fill: hex(fill) },
    border: { left: { style: 'single', size: 16, color: hex(edge), space: 6 } },
  }
}

export const WORD_STYLES: IStylesOptions = {
  default: {
    document: { run: { font: 'Arial', ...type(FONT_SIZES.body), language: { value: 'en-GB' } } },
    title: { run: type(FONT_SIZES.title, COLOURS.text, true), paragraph: spaced(0, 3) },
    heading1: {
      run: type(FONT_SIZES.heading, COLOURS.text, true),
      paragraph: { ...spaced(16, 6), keepNext: true, outlineLevel: 0 },
    },
    heading2: {
      run: type(FONT_SIZES.subheading, COLOURS.text, true),
      paragraph: { ...spaced(8, 4), keepNext: true, outlineLevel: 1 },
    },
  },
  paragraphStyles: [
    { id: 'Normal', name: 'Normal', quickFormat: true },
    style('Prose', {}, { spacing: { after: twips(6), line: 271 } }),
    style('Brand', type(FONT_SIZES.small, COLOURS.accent, true), spaced(0, 2)),
    style('Subtitle', type(FONT_SIZES.body, COLOURS.faint), {
      ...spaced(0, 4),
      border: { bottom: { style: 'single', size: 10, color: hex(COLOURS.accent), space: 5 } },
    }),
    style('Lead', type(FONT_SIZES.lead), { spacing: { after: twips(6), line: 264 } }),
    style('Aside', type(FONT_SIZES.small, COLOURS.faint), spaced(3, 9)),
    style('Caption', type(8.5, COLOURS.text, true), spaced(6, 3)),
    style('Caveat', type(FONT_SIZES.small, COLOURS.danger, true), spaced(0, 3)),
    style('TableText', type(8.5), spaced(0, 0)),
    style('Label', type(FONT_SIZES.small, COLOURS.faint), spaced(0, 0)),
    style('Headline', type(FONT_SIZES.tile, COLOURS.accent, true), spaced(2, 2)),
    style('Gap', type(5), spaced(0, 5)),
    style('Equation', { font: 'Times New Roman', size: 23 }, spaced(0, 8)),
    style('Command', { font: 'Courier New', size: 15, noProof: true }, boxed(COLOURS.tint, COLOURS.rule)),
    ...Object.entries(TONES).map(([tone, { fill, edge }]) =>
      style(`Callout-${tone}`, type(9), boxed(fill, edge)),
    ),
  ],
}
