import { titleOf } from '@shared/report/document'
import type { FigureFormat } from '@shared/report/formats'
import type { Figure } from '@shared/views/tree'
import { drawPng, drawSvg } from './draw'
import { escapeText } from './escape'

const SIZES: Record<Figure['size'], { width: number; height: number }> = {
  wide: { width: 880, height: 460 },
  half: { width: 680, height: 460 },
  small: { width: 560, height: 400 },
}

/** A figure's alternative text, for screen readers. */
export function describeFigure({ title, chart }: Figure): string {
  return `${title}: ${chart.y.label} against ${chart.x.label}`
}

/** A figure as a file of its own, with its title and any caveat drawn into it. */
export function renderFigure(figure: Figure, format: FigureFormat): Promise<Uint8Array> {
  const { chart, size, caveat, caption } = figure
  const title = titleOf(figure)
  const drawing = { chart, ...SIZES[size], heading: { title, caveat } }
  if (format === 'png') return Promise.resolve(drawPng(drawing))
  // The drawn text is outlines, so the words are given again for search and for screen readers.
  const words = `<title>${escapeText(title)}</title><desc>${escapeText([caveat, caption].join(' ').trim())}</desc>`
  const svg = drawSvg(drawing, 'f').replace(/<svg[^>]*>/, (opening) => opening + words)
  return Promise.resolve(new TextEncoder().encode(svg))
}
