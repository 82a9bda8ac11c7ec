import { renderFigure, renderReport } from '@main/export'
import { createCanvas, loadImage } from '@napi-rs/canvas'
import { composeReport } from '@shared/report/document'
import { gapMap } from '@shared/views/data'
import { fitView } from '@shared/runs/fit/view'
import { expect, test } from 'vitest'
import { makeFit, nodeById, nodesOf, simulatedStock, withResult } from '../views/support'

const MARKUP = '<script>alert("x")</script>&'
const stock = { ...simulatedStock(), name: MARKUP }
stock.surveys[0].name = MARKUP
const fit = makeFit(stock)
const renderHtml = (view) => renderReport(composeReport(view), 'html')

/** How many pixels are close to a colour, with the picture at a fixed size. */
async function pixelsOf(bytes, colour) {
  const context = createCanvas(1360, 920).getContext('2d')
  context.drawImage(await loadImage(Buffer.from(bytes)), 0, 0, 1360, 920)
  const { data } = context.getImageData(0, 0, 1360, 920)
  let count = 0
  for (let at = 0; at < data.length; at += 4) {
    if (colour.every((channel, offset) => Math.abs(data[at + offset] - channel) < 40)) count += 1
  }
  return count
}

test('a report is one small file with every figure, and users’ text stays text', async () => {
  const view = fitView(fit)
  const html = await renderHtml(view)
  expect(html.match(/<svg viewBox/g)).toHaveLength(nodesOf(view, 'figure').length)
  expect(html.match(/<table/g)).toHaveLength(nodesOf(view, 'table').length)
  expect(html).not.toMatch(/<(script|link|img|iframe)|@import|\ssrc=|href="[^#]/)
  expect(html).toContain('<h1>&#60;script&#62;alert(&#34;x&#34;)&#60;/script&#62;&#38;</h1>')
  expect(html.length).toBeLessThan(600_000)
  const ids = html.match(/ id="[^"]*"/g)
  expect(new Set(ids).size).toBe(ids.length)
})

test('a report of a fit that did not converge says so at every table and figure', async () => {
  const view = fitView(withResult(fit, { converged: false }))
  const marks = (await renderHtml(view)).match(/class="caveat">This fit did not converge/g)
  expect(marks).toHaveLength(nodesOf(view, 'table').length + nodesOf(view, 'figure').length)
})

test.for(['svg', 'png'])(
  'a figure saved as %s shows its data, and its caveat if it has one',
  async (format) => {
    const figure = nodeById(fitView(fit), 'figure', 'fitted-1')
    const [teal, warning] = [
      [87, 159, 154],
      [194, 65, 12],
    ]
    const plain = await renderFigure(figure, format)
    expect(await pixelsOf(plain, teal)).toBeGreaterThan(2000)
    expect(await pixelsOf(plain, warning)).toBe(0)
    const marked = await renderFigure({ ...figure, caveat: 'This fit did not converge.' }, format)
    expect(await pixelsOf(marked, warning)).toBeGreaterThan(100)
  },
)

test('each dot of an SVG is one circle', async () => {
  const svg = new TextDecoder().decode(await renderFigure(gapMap(stock), 'svg'))
  expect(svg.match(/<circle/g)).toHaveLength(300)
  expect(svg).not.toContain('<script')
})

test.for([
  { min: 5, max: 1 },
  { min: 0, max: 0, log: true },
  { min: -1e308, max: 1e308, whole: true },
  { min: 1e-300, max: 1e300, log: true },
])('an axis of %o still draws', async (axis) => {
  const series = [{ label: 'a', mark: 'bubbles', colour: 0, points: [{ x: 1, y: 0, size: 0 }] }]
  const chart = { x: { label: 'x', ...axis }, y: { label: 'y', ...axis }, series }
  const svg = await renderFigure({ title: 'Odd', size: 'small', chart }, 'svg')
  expect(new TextDecoder().decode(svg)).toMatch(/^<svg .*<\/svg>\s*$/s)
})
