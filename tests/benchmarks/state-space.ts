/** State-space fits timed beside one climb of the TMB peer, and against the length of the series. */
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { modelOf } from '@main/engine/models/model'
import { RandomStream } from '@main/engine/numerics/random'
import { loadStock, readPaths } from '@main/formats'
import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { simulateAssessment } from '../../scripts/example-assessment'
import { cpuSeconds, median } from './measure'

const ROUNDS = 3
const PEER = '../shared/peer/time-statespace.R'
const STOCKS = ['gulf-of-maine-cod', 'pollock', 'north-sea-herring']
/** TMB stops a little short beside a bound. */
const LOG_LIK_TOLERANCE = 0.005

/** From the stock in memory: the data rules, the graph, and the search for every peak. */
const fitDefault = (stock) =>
  modelOf(stock, { family: 'state-space' }).withFit(DEFAULT_OPTIMISERS, ({ counts, kernel }, { best }) => ({
    logLik: best.logLik,
    gradients: counts.gradients,
    bytes: kernel.memory.buffer.byteLength,
  }))

export async function stateSpaceAgainstTmb() {
  if (!existsSync(PEER)) return console.log(`The state-space model is skipped: ${PEER} is absent.`)
  const rows = []
  for (const name of STOCKS) {
    const folder = `../shared/data/assessments/${name}`
    const { stock } = await loadStock(await readPaths([folder]), {})
    const { logLik, gradients } = fitDefault(stock)
    cpuSeconds(() => fitDefault(stock), 1)
    const rounds = Array.from({ length: ROUNDS }, () => {
      const output = execFileSync('Rscript', [PEER, '{}', folder], { encoding: 'utf8' })
      const [peer] = JSON.parse(output.trim().split('\n').at(-1))
      if (logLik < peer.logLik - LOG_LIK_TOLERANCE)
        throw new Error(`${name}: ${logLik} is below TMB's ${peer.logLik}`)
      return { peer: peer.seconds, ours: cpuSeconds(() => fitDefault(stock), 1) }
    })
    const milliseconds = (key) => Math.round(1000 * median(rounds.map((round) => round[key])))
    const ratios = rounds.map(({ peer, ours }) => Math.round(peer / ours))
    const times = { 'TMB, ms': milliseconds('peer'), 'Taufit, ms': milliseconds('ours') }
    rows.push({ stock: name, ...times, gradients, ratio: median(ratios), rounds: ratios.join(' ') })
  }
  console.table(rows)
}

export function stateSpaceLongSeries() {
  const rows = [40, 400].map((years) => {
    const stocks = [1, 2, 3].map((seed) => simulateAssessment(years, new RandomStream(seed, 0)).stock)
    const fits = stocks.map(fitDefault)
    const seconds = cpuSeconds(() => stocks.forEach(fitDefault), 1) / stocks.length
    const gradients = fits.reduce((sum, fit) => sum + fit.gradients, 0) / stocks.length
    return {
      years,
      ms: Math.round(1000 * seconds),
      gradients: Math.round(gradients),
      'kernel, MB': Math.round(fits[0].bytes / 2 ** 20),
    }
  })
  console.table(rows)
}
