import type { Scale, ScaleOptions } from 'chart.js'
import type { Palette } from './palette'
import type { Axis } from '../tree'

/** Made on first use, since every command would otherwise wait for the locales to load. */
let compact: Intl.NumberFormat | undefined

export function shortened(name: string): string {
  return name.length > 24 ? `${name.slice(0, 23)}…` : name
}

function tickLabel(value: number, { whole, names }: Axis): string {
  if (names) return shortened(names[value] ?? '')
  const size = Math.abs(value)
  if (whole || size === 0) return String(value)
  if (size < 1e-4 || size >= 1e9) return Number(value.toPrecision(3)).toExponential().replace('e+', 'e')
  if (size < 1e4) return String(Number(value.toPrecision(6)))
  compact ??= new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 })
  return compact.format(value)
}

/** Powers of ten, with 2 and 5 between them on a short axis. */
function logTicks({ min, max, ticks: given }: Scale): number[] {
  const decades = Math.log10(max / min)
  // Under a decade the library's own will do, but for those at the ends, which are not round.
  if (!(decades >= 1 && decades < 700)) return given.slice(1, -1).map(({ value }) => value)
  const stride = Math.ceil(decades / 7)
  const ticks: number[] = []
  for (let power = Math.floor(Math.log10(min)); power <= Math.log10(max); power += 1) {
    if (power % stride !== 0) continue
    for (const digit of decades < 2.5 ? [1, 2, 5] : [1]) ticks.push(Number(`${digit}e${power}`))
  }
  return ticks.filter((value) => value >= min && value <= max)
}

export function chartScale(
  axis: Axis,
  palette: Palette,
  ticks: number,
): ScaleOptions<'linear' | 'logarithmic'> {
  const options: ScaleOptions<'linear'> = {
    min: axis.min,
    max: axis.max,
    title: { display: true, text: axis.label, color: palette.faintText },
    grid: { color: palette.grid, tickColor: palette.axis, tickLength: 4 },
    border: { color: palette.axis },
    afterBuildTicks(scale: Scale): void {
      const values = axis.log ? logTicks(scale) : axis.names?.map((_name, value) => value)
      if (values) scale.ticks = values.map((value) => ({ value }))
      if (axis.whole) scale.ticks = scale.ticks.filter(({ value }) => Number.isInteger(value))
    },
    ticks: {
      color: palette.faintText,
      font: { size: 11 },
      padding: 4,
      maxRotation: 0,
      maxTicksLimit: axis.names?.length ?? (axis.whole ? 14 : ticks),
      includeBounds: false,
      precision: axis.whole ? 0 : undefined,
      callback: (value) => tickLabel(Number(value), axis),
    },
  }
  return axis.log ? { ...options, type: 'logarithmic' } : { ...options, type: 'linear' }
}
