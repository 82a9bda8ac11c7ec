/** Whole state-space fits beside one climb of the TMB peer, and their peaks beside those of the search without short cuts. */
import { fitStock } from '@main/engine/inference/fit-stock'
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { snapshotOf } from '@main/engine/models/model'
import { runReplicates } from '@main/engine/study/replicates'
import { simulatorOf } from '@main/engine/study/simulate'
import { SHORT_CUTS_VERSION } from '@main/engine/version'
import { loadStock, readPaths } from '@main/formats'
import { range } from '@shared/numbers'
import { fitSettingsSchema } from '@shared/settings/fit'
import { studyDesignSchema } from '@shared/settings/study'
import { seriesOf } from '@shared/settings/study-work'
import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { cpuSeconds, spread } from './measure'

const RUNS = 3
const REPLICATES = 30
const PEER = '../shared/peer/time-statespace.R'
const STOCKS = ['gulf-of-maine-cod', 'pollock', 'north-sea-herring']
/** TMB stops a little short beside a bound. */
const LOG_LIK_TOLERANCE = 0.005

const folderOf = (name) => `../shared/data/assessments/${name}`

/** A study at τ 0.15 from the stock's default fit. */
async function studyFrom(name, seed) {
  const { stock } = await loadStock(await readPaths([folderOf(name)]), {})
  const settings = fitSettingsSchema.parse({ model: { family: 'state-space' } })
  const result = fitStock(stock, settings)
  const basis = snapshotOf({ data: { stock }, settings, result })
  const design = studyDesignSchema.parse({
    generator: { kind: 'fit', run: 1, tau: 0.15 },
    model: basis.choices,
    seed,
  })
  return { logLik: result.logLik, study: { design, basis }, series: seriesOf(design)[0] }
}

/** Our time is the mean over a one-worker study: the simulation, the data rules, the graph and every peak. */
export async function stateSpaceAgainstTmb() {
  if (!existsSync(PEER)) return console.log(`The state-space model is skipped: ${PEER} is absent.`)
  const rows = []
  for (const name of STOCKS) {
    const { logLik, study, series } = await studyFrom(name, 1)
    const replicates = (first, count) => {
      const failed = runReplicates(study, series, first, count)[0].find(({ tau }) => tau === null)
      if (failed) throw new Error(`${name}: replicate ${failed.replicate} failed: ${failed.failure}`)
    }
    replicates(RUNS * REPLICATES, 5)
    const runs = range(RUNS).map((run) => {
      const output = execFileSync('Rscript', [PEER, '{}', folderOf(name)], { encoding: 'utf8' })
      const [peer] = JSON.parse(output.trim().split('\n').at(-1))
      if (logLik < peer.logLik - LOG_LIK_TOLERANCE)
        throw new Error(`${name}: ${logLik} is below TMB's ${peer.logLik}`)
      return {
        peer: peer.seconds,
        ours: cpuSeconds(() => replicates(run * REPLICATES, REPLICATES), 0) / REPLICATES,
      }
    })
    rows.push({
      stock: name,
      'TMB, ms': spread(runs.map(({ peer }) => 1000 * peer)),
      'Taufit, ms': spread(runs.map(({ ours }) => 1000 * ours)),
      ratio: spread(runs.map(({ peer, ours }) => peer / ours)),
    })
  }
  console.table(rows)
}

export async function stateSpacePeaks() {
  if (!existsSync(folderOf(STOCKS[0])))
    return console.log('The state-space peaks are skipped: the real stocks are absent.')
  const rows = []
  for (const name of STOCKS) {
    const { study, series } = await studyFrom(name, 2)
    const simulate = simulatorOf(series, study.design.seed, study.basis)
    const gains = range(REPLICATES).flatMap((replicate) => {
      const data = simulate(replicate)
      const [before, now] = [SHORT_CUTS_VERSION - 1, SHORT_CUTS_VERSION].map((version) =>
        data.modelOf(study.design.model, version).withFit(DEFAULT_OPTIMISERS, (_, optima) => optima),
      )
      return ['best', 'atBound'].map((peak) => now[peak].logLik - before[peak].logLik)
    })
    const listed = (sign) =>
      gains
        .filter((gain) => sign * gain > LOG_LIK_TOLERANCE)
        .map((gain) => gain.toFixed(2))
        .join(' ')
    rows.push({ stock: name, peaks: gains.length, higher: listed(1), lower: listed(-1) })
  }
  console.table(rows)
}
