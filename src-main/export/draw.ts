/** Chart.js on a canvas outside any browser, with a font of our own so that every machine draws alike. */
import { createCanvas, GlobalFonts, SvgExportFlag, type SKRSContext2D } from '@napi-rs/canvas'
import { chartConfig, registerCharts } from '@shared/views/chart/config'
import { PALETTES } from '@shared/views/chart/palette'
import type { ChartSpec } from '@shared/views/tree'
import { Chart, type ChartItem, type Plugin } from 'chart.js'
import { crc32 } from 'node:zlib'
import { drawn } from './drawn'
import { fontPath } from './fonts'
import { compactSvg } from './svg'

export interface Drawing {
  chart: ChartSpec
  width: number
  height: number
  /** How many units of `width` and `height` make an inch in print. The default is CSS's 96. */
  unitsPerInch?: number
  /** A title and a caveat to draw inside the picture, for a figure that is saved as a file of its own. */
  heading?: { title: string; caveat?: string }
}

/** Each weight is registered as its own family. Under one name, the canvas would use the bold one for all text. */
export const FONTS = { regular: 'DejaVuSans', bold: 'DejaVuSans-Bold' }
const PNG_DOTS_PER_INCH = 300
const MAX_HEADING_LINES = 3

let ready = false

function prepare(): void {
  if (ready) return
  for (const font of Object.values(FONTS)) GlobalFonts.registerFromPath(fontPath(font), font)
  registerCharts()
  Chart.defaults.font.family = FONTS.regular
  ready = true
}

const paper: Plugin = {
  id: 'paper',
  beforeDraw({ ctx, width, height }) {
    const context = ctx as unknown as SKRSContext2D
    context.fillStyle = PALETTES.light.surface
    context.fillRect(0, 0, width, height)
  },
}

/** Breaks a heading into lines, which Chart.js does not do. A letter of this font is about 0.62 of its size wide. */
function lines(text: string, width: number, fontSize: number): string[] {
  const room = Math.floor(width / (0.62 * fontSize))
  const pattern = new RegExp(`\\S.{0,${room - 1}}(?=\\s|$)|\\S{1,${room}}`, 'gu')
  return (text.slice(0, 1000).match(pattern) ?? []).slice(0, MAX_HEADING_LINES)
}

/** Draws, and reads the picture before the chart is destroyed, which wipes it. */
function draw<Picture>(
  canvas: object,
  { chart: spec, width, heading }: Drawing,
  scale: number,
  read: () => Picture,
): Picture {
  prepare()
  const config = chartConfig(spec, 'light')
  const { text, danger } = PALETTES.light
  const headings = heading && {
    title: {
      display: true,
      align: 'start' as const,
      color: text,
      font: { size: 14, family: FONTS.bold },
      padding: { bottom: 8 },
      text: lines(heading.title, width, 15),
    },
    subtitle: {
      display: heading.caveat !== undefined,
      align: 'start' as const,
      color: danger,
      padding: { bottom: 8 },
      text: lines(heading.caveat ?? '', width, 12),
    },
  }
  const chart = new Chart(canvas as ChartItem, {
    ...config,
    plugins: [paper],
    options: {
      ...config.options,
      ...(heading && { layout: { padding: 16 } }),
      responsive: false,
      devicePixelRatio: scale,
      plugins: { ...config.options?.plugins, ...headings },
    },
  })
  try {
    return read()
  } finally {
    chart.destroy()
    drawn.emit('picture')
  }
}

/** Latin, Greek, Cyrillic and common signs: our font has them all, and each stands by itself. */
const PLAIN_LETTERS =
  /^[ -~\u00a0-\u00ac\u00ae-\u017f\u0391-\u03a1\u03a3-\u03ce\u0400-\u045f\u2010-\u2026\u2080-\u2089\u2190-\u2265]*$/

/**
 * `idPrefix` keeps the ids of pictures apart when they share a page. Words are drawn as outlines, which need no font,
 * unless the reader `hasFont`. They are then left as text where they can be, which is far less to write and to read.
 */
export function drawSvg(drawing: Drawing, idPrefix: string, { hasFont = false } = {}): string {
  const keepsText = hasFont && PLAIN_LETTERS.test(JSON.stringify(drawing))
  const flag = keepsText ? SvgExportFlag.NoPrettyXML : SvgExportFlag.ConvertTextToPaths
  const canvas = createCanvas(drawing.width, drawing.height, flag)
  return compactSvg(
    draw(canvas, drawing, 1, () => canvas.getContent().toString()),
    drawing,
    idPrefix,
  )
}

/** The length of a PNG's signature and IHDR chunk, after which the pHYs chunk goes. */
const PNG_HEADER_BYTES = 33
const INCHES_PER_METRE = 1 / 0.0254

/** Adds the pHYs chunk, from which programs take a picture's printed size. */
function withResolution(png: Uint8Array, dotsPerInch: number): Uint8Array {
  const chunk = Buffer.alloc(21)
  chunk.writeUInt32BE(9, 0)
  chunk.write('pHYs', 4)
  for (const axis of [8, 12]) chunk.writeUInt32BE(Math.round(dotsPerInch * INCHES_PER_METRE), axis)
  // The unit is the metre.
  chunk.writeUInt8(1, 16)
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17)
  return Buffer.concat([png.subarray(0, PNG_HEADER_BYTES), chunk, png.subarray(PNG_HEADER_BYTES)])
}

export function drawPng(drawing: Drawing): Uint8Array {
  const canvas = createCanvas(drawing.width, drawing.height)
  const scale = PNG_DOTS_PER_INCH / (drawing.unitsPerInch ?? 96)
  return withResolution(
    draw(canvas, drawing, scale, () => canvas.toBuffer('image/png')),
    PNG_DOTS_PER_INCH,
  )
}
