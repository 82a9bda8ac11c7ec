/** How the wait for a fit grows with the length of the series, standard errors included: 400 years against 40. */
import { fitStock } from '@main/engine/inference/fit-stock'
import { simulateFishedStock } from '@main/engine/models/cohort/simulate/fished'
import { RandomStream } from '@main/engine/numerics/random'
import { writeWholeStock } from '@main/formats'
import { fitSettingsSchema } from '@shared/settings/fit'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { simulateAssessment } from '../../scripts/example-assessment'
import { runCommand, scratch } from './command'
import { cpuSeconds } from './measure'
import { judge } from './study-command'

const MAX_RATIO = 15
const SEEDS = [1, 2, 3]
const TRUTH = { tau: 0.1, omega: 0.2, ages: 8, surveys: 2, sigma: 0.2, M: 0.2, F: 0.3, available: 1 }

const fished = (truth, seed) => simulateFishedStock({ ...TRUTH, ...truth }, new RandomStream(seed, 0))
const STOCK_OF = {
  cohort: (years, seed) => fished({ years }, seed),
  'state-space': (years, seed) => simulateAssessment(years, new RandomStream(seed, 0)).stock,
}

/** The processor time of `taufit fit`, from the files to the printed result. */
function commandSeconds(stock, family) {
  const [data, elsewhere] = [scratch(), scratch()]
  for (const { name, bytes } of writeWholeStock(stock)) writeFileSync(join(data, name), bytes)
  return runCommand(['fit', data, '--family', family], join(elsewhere, 'store.sqlite')).processor
}

/** The same without starting, reading, saving and printing, whose fixed costs flatter the ratio. */
function engineSeconds(stocks, family) {
  const settings = fitSettingsSchema.parse({ model: { family } })
  const fitAll = () => {
    for (const stock of stocks) if (!fitStock(stock, settings).identified) throw new Error('A fit is void.')
  }
  return cpuSeconds(fitAll, 1) / stocks.length
}

const rounded = (value) => Number(value.toPrecision(3))

export function longSeries() {
  const rows = Object.entries(STOCK_OF).flatMap(([model, stockOf]) => {
    const lengths = [40, 400].map((years) => SEEDS.map((seed) => stockOf(years, seed)))
    // A repeated fit reuses its graph, so both lengths are fitted before either is timed.
    for (const stocks of lengths) engineSeconds(stocks, model)
    const timers = {
      'warm engine': (stocks) => engineSeconds(stocks, model),
      'taufit fit': ([stock]) => commandSeconds(stock, model),
    }
    return Object.entries(timers).map(([timed, secondsOf]) => {
      const [short, long] = lengths.map(secondsOf)
      return {
        model,
        timed,
        '40 years, s': rounded(short),
        '400 years, s': rounded(long),
        ratio: rounded(long / short),
      }
    })
  })
  console.table(rows)
  const wide = commandSeconds(fished({ years: 400, ages: 60, M: 0.05, F: 0.05, tau: 0.03 }, 1), 'cohort')
  console.log(`taufit fit, cohort model, 400 years × 60 ages: ${rounded(wide)} s`)
  judge(
    `Ten times the years in at most ${MAX_RATIO} times as long`,
    rows.every(({ ratio }) => ratio <= MAX_RATIO),
  )
}
