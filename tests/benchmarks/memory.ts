/** A study's peak memory, after a build: node scripts/benchmark.js memory [FITS] [WORKERS] */
import { judge, runPaperStudy } from './study-command'

const MAX_MEGABYTES = 500
const [fits = 1_000_000, workers = 2] = process.argv.slice(2).map(Number)

// The smaller study shows how much of the peak is owed to the number of replicates.
const [small, large] = [fits / 10, fits].map((count) => runPaperStudy(count, workers))
console.table(
  [small, large].map(({ finished, scenarios, seconds, peakMegabytes }) => ({
    fits: finished,
    failed: scenarios.reduce((sum, { failed }) => sum + failed, 0),
    seconds: Number(seconds.toFixed(1)),
    'peak, MB': Math.round(peakMegabytes),
    ratio: Number((peakMegabytes / small.peakMegabytes).toFixed(2)),
  })),
)
judge(`${large.finished} fits must stay under ${MAX_MEGABYTES} MB`, large.peakMegabytes < MAX_MEGABYTES)
