/** Showing and arranging numbers. */

export const NO_VALUE = '–'

/** Rounds to significant digits, keeping trailing zeros, with an exponent only for extreme sizes. */
export function significant(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return NO_VALUE
  if (value === 0) return '0'
  const size = Math.abs(value)
  if (size < 1e-4 || size >= 1e10) return value.toExponential(digits - 1).replace('e+', 'e')
  const rounded = Number(value.toPrecision(digits))
  return Math.abs(rounded) >= 10 ** digits ? grouped(rounded) : rounded.toPrecision(digits)
}

/** Rounds to decimals, without the sign of a number that rounds to zero. */
export function fixed(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return NO_VALUE
  const text = value.toFixed(decimals)
  return Number(text) === 0 ? text.replace('-', '') : text
}

export function grouped(value: number): string {
  // The first use of a locale takes as long as a small fit, and a count can do without.
  if (Number.isSafeInteger(value)) return String(value).replace(/\B(?=(\d{3})+$)/g, ',')
  return Number.isFinite(value) ? value.toLocaleString('en-US') : NO_VALUE
}

/** A share is never rounded to none or all. */
export function percent(share: number): string {
  if (!Number.isFinite(share)) return NO_VALUE
  const value = 100 * share
  const edge = value < 50 ? 0 : 100
  const gap = value - edge
  const nearEdge = value > 0 && value < 100 && Math.abs(gap) < 1
  return `${nearEdge ? Number((edge + Number(gap.toPrecision(1))).toPrecision(12)) : Math.round(value)}%`
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`
}

/** As in "a, b and c". */
export function listed(words: string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} and ${words[words.length - 1]}`
}

const MAX_LISTED = 12

/** The same, but a long list ends with a count of the rest. */
export function listedBriefly(items: (string | number)[]): string {
  const rest = `${items.length - MAX_LISTED + 1} more`
  return listed((items.length > MAX_LISTED ? [...items.slice(0, MAX_LISTED - 1), rest] : items).map(String))
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}

export function duration(seconds: number): string {
  if (seconds < 1) return `${Math.max(1, Math.round(1000 * seconds))} ms`
  if (seconds >= 48 * 3600) return `${fixed(seconds / 86_400, 1)} days`
  if (seconds >= 2 * 3600) return `${fixed(seconds / 3600, 1)} h`
  return seconds < 120 ? `${fixed(seconds, 1)} s` : `${fixed(seconds / 60, 1)} min`
}

/** A time that is only a forecast, as in "about 4 min". */
export function roughDuration(seconds: number): string {
  if (seconds < 90) return `about ${Math.max(Math.ceil(seconds), 1)} s`
  return `about ${seconds < 7200 ? `${Math.round(seconds / 60)} min` : duration(seconds)}`
}

/** Empty until there is a forecast. */
export function timeLeft(seconds: number | null): string {
  return seconds === null ? '' : `${roughDuration(seconds)} left`
}

/** The least and greatest. `Math.min(...values)` would overflow the stack on a long list. */
export function extent(values: number[]): [number, number] {
  let [low, high] = [Infinity, -Infinity]
  for (const value of values) {
    low = Math.min(low, value)
    high = Math.max(high, value)
  }
  return [low, high]
}

export function span(values: number[]): string {
  const [low, high] = extent(values)
  return low === high ? String(low) : `${low}${low < 0 ? ' to ' : '–'}${high}`
}

export function distinct(values: number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b)
}

/** 0, 1, 2 and so on, `count` of them. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, position) => position)
}
