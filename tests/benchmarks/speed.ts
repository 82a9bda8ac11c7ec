/** npm run bench: the figures of docs/performance.md. Name parts to run only those. */
import { againstTmb } from './against-tmb'

const parts = { tmb: againstTmb }
const asked = process.argv.slice(2)
for (const [name, run] of Object.entries(parts)) if (asked.length === 0 || asked.includes(name)) await run()
