/** Shrinks Skia's SVG, which spends kilobytes on every dot, and gives it a viewBox so that it can be scaled. */
import { extent } from '@shared/numbers'

const NUMBER = /-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/g

const rounded = (value: number): string => String(Number(value.toFixed(2)))

/**
 * Skia draws a circle as a loop of quadratic arcs. If this path is one, returns the attributes of the same
 * <circle>.
 */
function asCircle(outline: string): string | null {
  if (!/^M[^MLC]+$/.test(outline)) return null
  const numbers = (outline.match(NUMBER) ?? []).map(Number)
  // After the start, each arc gives a control point and then a point on the curve.
  const xs = numbers.filter((_value, index) => index % 4 === 0)
  const ys = numbers.filter((_value, index) => index % 4 === 1)
  if (xs.length < 8) return null
  const [[left, right], [top, bottom]] = [extent(xs), extent(ys)]
  const [x, y, radius] = [(left + right) / 2, (top + bottom) / 2, (right - left) / 2]
  const round = xs.every((onCurve, index) => Math.abs(Math.hypot(onCurve - x, ys[index] - y) - radius) < 0.02)
  return round ? `cx="${rounded(x)}" cy="${rounded(y)}" r="${rounded(radius)}"` : null
}

function compactPath(_whole: string, attributes: string, outline: string): string {
  const style = attributes.replace(' stroke-miterlimit="10"', '').replace(' stroke-width="1"', '')
  const circle = asCircle(outline)
  return circle === null
    ? `<path${style} d="${outline.replace(NUMBER, (number) => rounded(Number(number)))}"/>`
    : `<circle${style} ${circle}/>`
}

export function compactSvg(
  svg: string,
  { width, height }: { width: number; height: number },
  idPrefix: string,
): string {
  return svg
    .slice(svg.indexOf('<svg'))
    .replace('<svg', `<svg viewBox="0 0 ${width} ${height}"`)
    .replace(/<path([^>]*?) d="([^"]*)"\/>/g, compactPath)
    .replace(/<text[^>]*><\/text>/g, '')
    .replace(/(?<= [xy]="[^"]*), "/g, '"')
    .replace(/(?<=opacity=")[\d.]+/g, (opacity) => rounded(Number(opacity)))
    .replace(/(?<= id="|"url\(#|href="#)/g, `${idPrefix}-`)
    .replace(/>\s+</g, '><')
}
