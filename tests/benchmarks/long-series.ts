/** How a fit's time grows with the length of the series: fished stocks of 400 years against 40, in one run. */
import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import { simulateFishedStock } from '@main/engine/models/cohort/simulate/fished'
import { RandomStream } from '@main/engine/numerics/random'
import { fitLogLik } from './against-tmb'
import { cpuSeconds, median } from './measure'

const ROUNDS = 5
const STOCKS = 10

function fitsOf(years, omega) {
  const truth = { tau: 0.1, omega, ages: 8, surveys: 2, years, sigma: 0.2, M: 0.2, F: 0.3, available: 1 }
  const stocks = Array.from(
    { length: STOCKS },
    (_, number) => applyDataRules(simulateFishedStock(truth, new RandomStream(1, number))).data,
  )
  return () => stocks.forEach((data) => fitLogLik(data, {}))
}

export function longSeries() {
  const rows = [0, 0.2].map((omega) => {
    const fits = [fitsOf(40, omega), fitsOf(400, omega)]
    fits.forEach((fit) => cpuSeconds(fit, 0.5))
    const rounds = Array.from({ length: ROUNDS }, () => fits.map((fit) => cpuSeconds(fit, 0.3)))
    const milliseconds = (k) =>
      Number(((1000 * median(rounds.map((round) => round[k]))) / STOCKS).toPrecision(3))
    const ratio = Number(median(rounds.map(([short, long]) => long / short)).toFixed(1))
    return { ω: omega, '40 years, ms': milliseconds(0), '400 years, ms': milliseconds(1), ratio }
  })
  console.table(rows)
}
