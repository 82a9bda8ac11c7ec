/** npm run bench: the figures of docs/contributing/performance.md. Name parts to run only those. */
import { againstTmb } from './against-tmb'
import { longSeries } from './long-series'
import { stateSpaceAgainstTmb, stateSpacePeaks } from './state-space'

const parts = {
  tmb: againstTmb,
  years: longSeries,
  'state-space': stateSpaceAgainstTmb,
  'state-space-peaks': stateSpacePeaks,
}
const asked = process.argv.slice(2)
for (const [name, run] of Object.entries(parts)) if (asked.length === 0 || asked.includes(name)) await run()
