/** Complete fits timed beside the TMB peer: the same data, one core, alternating in one run. */
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import { buildDesign } from '@main/engine/models/cohort/design'
import { withFit } from '@main/engine/models/cohort/search/optima'
import { simulatePaperDesign } from '@main/engine/models/cohort/simulate/paper'
import { RandomStream } from '@main/engine/numerics/random'
import { resolveCohort } from '@shared/settings/cohort'
import { expandScenarios, STUDY_PRESETS, studyDesignSchema } from '@shared/settings/study'
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { loadStock, readPaths } from '@main/formats'
import { cpuSeconds, median } from './measure'

const ROUNDS = 5
/** nlminb and our search each stop a little short of the peak. */
const LOG_LIK_TOLERANCE = 1e-5

async function longTables(folder) {
  const { stock } = await loadStock(await readPaths([folder]), { plusGroup: 'none' })
  return applyDataRules(stock).data
}

function writeForPeer(data, folder) {
  const write = (name, header, rows) => writeFileSync(join(folder, name), [header, ...rows, ''].join('\n'))
  const byCell = (key) =>
    data.cohorts.flatMap((cohort) =>
      cohort[key].map((value, t) => [cohort.firstYear + t, cohort.label, value]),
    )
  mkdirSync(folder)
  write('catch.csv', 'year,cohort,catch', byCell('catches'))
  if (data.mortalityIsKnown) write('mortality.csv', 'year,cohort,m', byCell('mortality'))
  const indices = data.indices.map((index) => [
    `S${index.survey}`,
    index.year,
    data.cohorts[index.cohort].label,
    index.timing,
    index.value,
  ])
  write('survey.csv', 'survey,year,cohort,timing,index', indices)
  return folder
}

/** Set-up from arrays, both phases and both peaks. */
export const fitLogLik = (data, model) =>
  withFit(
    buildDesign(data, resolveCohort(model, data.mortalityIsKnown)),
    DEFAULT_OPTIMISERS,
    (_, { best }) => best.logLik,
  )

function compare(name, datasets, model) {
  const scratch = mkdtempSync(join(tmpdir(), 'taufit-peer-'))
  const folders = datasets.map((data, i) => writeForPeer(data, join(scratch, `${i}`)))
  const fitAll = () => datasets.map((data) => fitLogLik(data, model))
  cpuSeconds(fitAll, 1)
  const rounds = Array.from({ length: ROUNDS }, () => {
    const output = execFileSync(
      'Rscript',
      ['tests/benchmarks/peer/time.R', JSON.stringify(model), ...folders],
      { encoding: 'utf8' },
    )
    const peer = JSON.parse(output.trim().split('\n').at(-1))
    fitAll().forEach((logLik, i) => {
      if (logLik < peer[i].logLik - LOG_LIK_TOLERANCE)
        throw new Error(`${name} ${i}: ${logLik} is below TMB's ${peer[i].logLik}`)
    })
    return { peer: peer.reduce((sum, fit) => sum + fit.seconds, 0), ours: cpuSeconds(fitAll, 0.5) }
  })
  rmSync(scratch, { recursive: true })
  const milliseconds = (key) =>
    Number(((1000 * median(rounds.map((round) => round[key]))) / datasets.length).toPrecision(3))
  const ratios = rounds.map(({ peer, ours }) => Math.round(peer / ours))
  return {
    data: name,
    'TMB, ms': milliseconds('peer'),
    'Taufit, ms': milliseconds('ours'),
    ratio: median(ratios),
    rounds: ratios.join(' '),
  }
}

export async function againstTmb() {
  const paper = expandScenarios(studyDesignSchema.parse(STUDY_PRESETS['paper-table-1'])).flatMap(
    (truth, scenario) =>
      [0, 1].map((replicate) => simulatePaperDesign(truth, new RandomStream(scenario, replicate))),
  )
  const thrice = (data) => [data, data, data]
  const rows = [
    compare("Paper's design, 18 data sets", paper, { preset: 'paper' }),
    compare('Simulated fished stock', thrice(await longTables('tests/fixtures/reference/fished')), {}),
  ]
  const herring = '../shared/data/long/nssh-2018'
  if (existsSync(herring)) rows.push(compare('Herring', thrice(await longTables(herring)), {}))
  else console.log(`Herring is skipped: ${herring} is absent.`)
  console.table(rows)
}
