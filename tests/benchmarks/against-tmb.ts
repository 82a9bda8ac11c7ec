/**
 * Whole fits of the cohort model beside the TMB peer, on one core, alternating in one run. Ours is the mean over a
 * one-worker study, with the simulation and every peak. The peer's is one climb.
 */
import { fitStock } from '@main/engine/inference/fit-stock'
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { dataToFit } from '@main/engine/models/cohort'
import { buildDesign } from '@main/engine/models/cohort/design'
import { withFit } from '@main/engine/models/cohort/search/optima'
import { simulatePaperDesign } from '@main/engine/models/cohort/simulate/paper'
import { snapshotOf } from '@main/engine/models/model'
import { RandomStream } from '@main/engine/numerics/random'
import { runReplicates } from '@main/engine/study/replicates'
import { loadStock, readPaths } from '@main/formats'
import { resolveCohort } from '@shared/settings/cohort'
import { fitSettingsSchema } from '@shared/settings/fit'
import { expandScenarios, STUDY_PRESETS, studyDesignSchema } from '@shared/settings/study'
import { seriesOf } from '@shared/settings/study-work'
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { cpuSeconds, spread } from './measure'

const RUNS = 3
const HERRING = '../shared/data/long/nssh-2018'
/** nlminb and our search each stop a little short of the peak. */
const LOG_LIK_TOLERANCE = 1e-5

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

const lastJsonOf = (command, words) =>
  JSON.parse(execFileSync(command, words, { encoding: 'utf8', stdio: 'pipe' }).trim().split('\n').at(-1))

/** Processor seconds for one climb, as a mean over the data sets. */
function timePeer(name, datasets, folders, model) {
  const peer = lastJsonOf('Rscript', ['tests/benchmarks/peer/time.R', JSON.stringify(model), ...folders])
  datasets.forEach((data, i) => {
    const logLik = fitLogLik(data, model)
    if (logLik < peer[i].logLik - LOG_LIK_TOLERANCE)
      throw new Error(`${name} ${i}: ${logLik} is below TMB's ${peer[i].logLik}`)
  })
  return peer.reduce((sum, fit) => sum + fit.seconds, 0) / peer.length
}

/** Processor seconds a replicate, of the code that a study's worker runs. */
function timeStudy(study) {
  const all = seriesOf(study.design)
  const run = () => {
    for (const series of all) {
      const failed = runReplicates(study, series, 0, series.replicates)[0].find(({ tau }) => tau === null)
      if (failed) throw new Error(`Replicate ${failed.replicate} failed: ${failed.failure}`)
    }
  }
  return cpuSeconds(run, 0) / (all.length * study.design.replicates)
}

/** The same by the built command's own clock, which also counts the compiling of its worker's code, and other work on the core. */
function timeCommand({ design }, taufit) {
  const { seconds, total } = taufit('study', JSON.stringify(design), '--workers=1')
  return seconds / total
}

/** `source` is the folder of the stock whose fit the study simulates from. */
function compare(name, study, datasets, source) {
  const scratch = mkdtempSync(join(tmpdir(), 'taufit-peer-'))
  const taufit = (...words) =>
    lastJsonOf(process.execPath, [
      'bin/taufit.js',
      ...words,
      '--json',
      `--store=${join(scratch, 'store.sqlite')}`,
    ])
  const folders = datasets.map((data, i) => writeForPeer(data, join(scratch, `${i}`)))
  if (source) taufit('fit', source, '--plus-group=none')
  timeStudy(study)
  const runs = Array.from({ length: RUNS }, () => ({
    peer: timePeer(name, datasets, folders, study.design.model),
    ours: timeStudy(study),
    command: timeCommand(study, taufit),
  }))
  rmSync(scratch, { recursive: true })
  return {
    data: name,
    'TMB, ms': spread(runs.map(({ peer }) => 1000 * peer)),
    'Taufit, ms': spread(runs.map(({ ours }) => 1000 * ours)),
    ratio: spread(runs.map(({ peer, ours }) => peer / ours)),
    'ratio by the command': spread(runs.map(({ peer, command }) => peer / command)),
  }
}

function paperRow() {
  const design = studyDesignSchema.parse(STUDY_PRESETS['paper-table-1'])
  const datasets = expandScenarios(design).flatMap((truth, scenario) =>
    [0, 1].map((replicate) => simulatePaperDesign(truth, new RandomStream(scenario, replicate))),
  )
  return compare("The paper's Table 1", { design }, datasets)
}

async function herringRow() {
  const { stock } = await loadStock(await readPaths([HERRING]), { plusGroup: 'none' })
  const settings = fitSettingsSchema.parse({})
  const result = fitStock(stock, settings)
  const design = studyDesignSchema.parse({ generator: { kind: 'fit', run: 1, tau: result.tau } })
  const basis = snapshotOf({ data: { stock }, settings, result })
  return compare('Herring', { design, basis }, Array(3).fill(dataToFit(stock)), HERRING)
}

export async function againstTmb() {
  const rows = [paperRow()]
  if (existsSync(HERRING)) rows.push(await herringRow())
  else console.log(`Herring is skipped: ${HERRING} is absent.`)
  console.table(rows)
}
