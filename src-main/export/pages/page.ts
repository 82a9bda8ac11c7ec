/** The A4 page that PDF and Word share. Lengths are in points. */
import { FIGURES_ACROSS, type Block } from '@shared/report/document'
import { PALETTES } from '@shared/views/chart/palette'
import type { Callout, Figure } from '@shared/views/tree'
import type { Drawing } from '../draw'

export const PAGE = { width: 595.3, height: 841.9, side: 56, top: 62, bottom: 58 }
export const TEXT_WIDTH = PAGE.width - 2 * PAGE.side
export const FIGURE_GAP = 12
export const FONT_SIZES = {
  title: 19,
  heading: 13,
  subheading: 10.5,
  lead: 12,
  body: 9.5,
  small: 8,
  tile: 12.5,
}

const { accent, danger, text, faintText, axis } = PALETTES.light
export const COLOURS = {
  accent,
  danger,
  text,
  faint: faintText,
  rule: axis,
  hairline: '#e3e8e7',
  tint: '#f4f6f6',
}

/** Groups of columns alternate between two fills, to show where each ends. */
export const groupFill = (index: number): string => (index % 2 === 0 ? COLOURS.hairline : COLOURS.tint)

export const TONES: Record<Callout['tone'], { edge: string; fill: string }> = {
  info: { edge: accent, fill: '#f0f8f7' },
  warning: { edge: '#b7791f', fill: '#fdf7e8' },
  danger: { edge: danger, fill: '#fdeee7' },
}

/** A chart's 11-unit labels come out at 6.6 points. */
const POINTS_PER_UNIT = 0.6
const FIGURE_HEIGHTS: Record<Figure['size'], number> = { wide: 180, half: 170, small: 120 }

export function figureBox(size: Figure['size']): { width: number; height: number } {
  const across = FIGURES_ACROSS[size]
  return { width: (TEXT_WIDTH - (across - 1) * FIGURE_GAP) / across, height: FIGURE_HEIGHTS[size] }
}

export function pageDrawing({ chart, size }: Figure): Drawing {
  const { width, height } = figureBox(size)
  const units = (points: number): number => Math.round(points / POINTS_PER_UNIT)
  return { chart, width: units(width), height: units(height), unitsPerInch: 72 / POINTS_PER_UNIT }
}

/** Whether a block only introduces the next one, and so must be on the same page. */
export function introducesNext(blocks: Block[], index: number): boolean {
  const [{ kind }, next] = [blocks[index], blocks.at(index + 1)?.kind]
  if (kind === 'subheading') return true
  return (
    kind === 'paragraph' && next !== undefined && (index === 0 || next === 'equation' || next === 'command')
  )
}

/** Cuts text to one line of at most `max` letters, for a page's header or footer. */
export function shortened(words: string, max: number): string {
  const letters = Array.from(words.replace(/\s+/g, ' '))
  return letters.length > max ? `${letters.slice(0, max - 1).join('')}…` : letters.join('')
}
