/** The fonts that reports use, and the width of a table's text in them, in ems. */
import { createCanvas, GlobalFonts, type SKRSContext2D } from '@napi-rs/canvas'
import { sum } from '@shared/statistics'
import { createRequire } from 'node:module'

/** The path of a bundled font. With these, every machine draws alike and has Greek and Nordic letters. */
export function fontPath(name: string): string {
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`)
}

export const TABLE_FONTS = { regular: 'DejaVuSansCondensed', bold: 'DejaVuSansCondensed-Bold' }

export type FontWeight = keyof typeof TABLE_FONTS
export type TextMeasure = (text: string, face: FontWeight) => number

const MEASURED_SIZE = 100
let context: SKRSContext2D | undefined

export const dejaVuWidth: TextMeasure = (text, face) => {
  if (!context) {
    for (const font of Object.values(TABLE_FONTS)) GlobalFonts.registerFromPath(fontPath(font), font)
    context = createCanvas(1, 1).getContext('2d')
  }
  const font = `${MEASURED_SIZE}px ${TABLE_FONTS[face]}`
  if (context.font !== font) context.font = font
  return context.measureText(text).width / MEASURED_SIZE
}

/**
 * Word reports use Arial, which we may not ship. These are its widths from the space to "~", rounded up to
 * hundredths of an em.
 */
const ARIAL: Record<FontWeight, number[]> = {
  regular: [
    28, 28, 36, 56, 56, 89, 67, 20, 34, 34, 39, 59, 28, 34, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56, 56, 56,
    28, 28, 59, 59, 59, 56, 102, 67, 67, 73, 73, 67, 62, 78, 73, 28, 50, 67, 56, 84, 73, 78, 67, 78, 73, 67,
    62, 73, 67, 95, 67, 67, 62, 28, 28, 28, 47, 56, 34, 56, 56, 50, 56, 56, 28, 56, 56, 23, 23, 50, 23, 84,
    56, 56, 56, 56, 34, 50, 28, 56, 50, 73, 50, 50, 50, 34, 26, 34, 59,
  ],
  bold: [
    28, 34, 48, 56, 56, 89, 73, 24, 34, 34, 39, 59, 28, 34, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56, 56, 56,
    34, 34, 59, 59, 59, 62, 98, 73, 73, 73, 73, 67, 62, 78, 73, 28, 56, 73, 62, 84, 73, 78, 67, 78, 73, 67,
    62, 73, 67, 95, 67, 67, 62, 34, 28, 34, 59, 56, 34, 56, 62, 56, 62, 56, 34, 62, 62, 28, 28, 56, 28, 89,
    62, 62, 62, 62, 39, 56, 34, 62, 56, 78, 56, 56, 50, 39, 28, 39, 59,
  ],
}
const FIRST_IN_ARIAL = ' '.charCodeAt(0)
/** Other letters are measured in DejaVu. Arial's are at most this many times as wide. */
const MAX_ARIAL_RATIO = 1.25

export const arialWidth: TextMeasure = (text, face) =>
  sum(
    Array.from(text.normalize('NFD').replace(/\p{Mn}/gu, ''), (letter) =>
      /[ -~]/.test(letter)
        ? ARIAL[face][letter.charCodeAt(0) - FIRST_IN_ARIAL] / 100
        : MAX_ARIAL_RATIO * dejaVuWidth(letter, face),
    ),
  )
