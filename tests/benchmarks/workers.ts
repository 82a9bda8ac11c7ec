/** Two workers against one, after a build: node scripts/benchmark.js workers [FITS] [ROUNDS] */
import { deepStrictEqual } from 'node:assert'
import { median } from './measure'
import { judge, runPaperStudy } from './study-command'

const MIN_RATIO = 1.7
const [fits = 90_000, rounds = 3] = process.argv.slice(2).map(Number)

const rows = Array.from({ length: rounds }, () => {
  const [one, two] = [1, 2].map((workers) => runPaperStudy(fits, workers))
  deepStrictEqual(two.scenarios, one.scenarios)
  return {
    fits: one.finished,
    'one worker, s': Number(one.seconds.toFixed(2)),
    'two workers, s': Number(two.seconds.toFixed(2)),
    ratio: Number((one.seconds / two.seconds).toFixed(3)),
  }
})
console.table(rows)
const ratio = median(rows.map((row) => row.ratio))
judge(`The median ratio is ${ratio.toFixed(2)}, and must reach ${MIN_RATIO}`, ratio >= MIN_RATIO)
