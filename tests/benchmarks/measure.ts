export function median(values) {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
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
