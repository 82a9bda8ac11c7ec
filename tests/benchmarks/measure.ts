export function median(values) {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** The median, and the range in brackets. */
export function spread(values) {
  const [middle, low, high] = [median(values), Math.min(...values), Math.max(...values)].map((value) =>
    Number(value.toPrecision(3)),
  )
  return `${middle} (${low}–${high})`
}

/** The processor time of one call, averaged over calls that take at least `least` seconds in all. */
export function cpuSeconds(work, least) {
  const start = process.cpuUsage()
  for (let calls = 1; ; calls++) {
    work()
    const { user, system } = process.cpuUsage(start)
    if (user + system >= least * 1e6) return (user + system) / 1e6 / calls
  }
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length)

/** Counts are chaotic, so they are taken over first steps from 0.51 to 0.99 of the usual. */
export const stepScales = (count) => Array.from({ length: count }, (_, k) => 0.51 + (0.48 * k) / (count - 1))

/** A row of a Markdown table. */
export function printRow(cells, isHeading = false) {
  console.log(`| ${cells.join(' | ')} |`)
  if (isHeading) printRow(cells.map((_, column) => (column === 0 ? '---' : '--:')))
}
