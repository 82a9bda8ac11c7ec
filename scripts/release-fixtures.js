// Has a built release write a store, a project file and a study in parts, all from simulated data, and records
// what that release reads back and computes from them: node scripts/release-fixtures.js RELEASE_FOLDER
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'

const release = resolve(process.argv[2])
const { version } = JSON.parse(fs.readFileSync(join(release, 'package.json'), 'utf8'))
const target = resolve(import.meta.dirname, `../tests/fixtures/stores/release-${version}`)
if (fs.existsSync(target)) throw new Error(`${target} exists, and what a release wrote is never replaced.`)
const folder = fs.mkdtempSync(join(tmpdir(), 'taufit-release-'))
process.chdir(folder)

const argumentsOf = (args) => [join(release, 'bin/taufit.js'), '--json', '--store', 'store.sqlite', ...args]
const start = (...args) => spawn(process.execPath, argumentsOf(args), { stdio: ['ignore', 'pipe', 'ignore'] })
const taufit = (...args) => JSON.parse(execFileSync(process.execPath, argumentsOf(args), { stdio: 'pipe' }))

async function stop(child) {
  child.kill('SIGINT')
  await once(child.stdout.resume(), 'close')
}

async function until(isReady) {
  while (!(await isReady())) await sleep(20)
}

/** Serves the store as the app does, and gives `work` a function that makes the app's calls. */
async function withApp(work) {
  const server = start('serve')
  const { url } = JSON.parse(String(await once(server.stdout, 'data')))
  async function call(name, input = {}) {
    const response = await fetch(`${url}api/calls/${name}`, { method: 'POST', body: JSON.stringify(input) })
    const { ok, value, problems } = await response.json()
    if (!ok) throw new Error(`${name}: ${JSON.stringify(problems)}`)
    return value
  }
  return work(call).finally(() => stop(server))
}

const design = (generator, replicates, more) => ({ generator, replicates, seed: 7, ...more })
const study = (...parts) => JSON.stringify(design(...parts))
const ONE_WORKER = ['--workers', '1']
const PAPER_MODEL = { model: { preset: 'paper' } }

fs.cpSync(resolve(import.meta.dirname, '../tests/fixtures/reference/paper-with-catch'), 'Sild', {
  recursive: true,
})
const fit = (model, ...more) =>
  taufit('fit', 'Sild', '--model', JSON.stringify({ preset: 'paper', ...model }), ...more)
fit({}, '--profile', '--calibrate', '--replicates', '39')
fit({ likelihood: 'reml' }, '--diagnose')
fit({ anchor: 'survivors', fix: { sigma: 0.2 } })
taufit('runs', '3', '--rename', 'Fast σ', '--annotate', 'Til møtet')
taufit('study', study({ kind: 'paper', tau: [0.05, 0.2] }, 12, PAPER_MODEL))
taufit('study', study({ kind: 'fit', run: 1 }, 12, { measure: ['coverage'] }))
taufit('plan', '3', '--tau', '0.15', '--years', '2', '--surveys', '1', '--cv', '0.5', '--replicates', '100')
taufit('optimise', '--method', 'bfgs,lbfgs', '--stock', '1', '--model', '{"preset":"paper"}', '--trials', '1')
taufit('export', '1', '--out', 'project.taufit')

const answers = await withApp(async (call) => {
  await call('fits.refit', { stockId: 1, settings: { model: { preset: 'paper', ar1: true } } })
  const fished = design({ kind: 'fished', tau: [0.05, 0.2], years: 15, ages: 5 }, 150)
  const { id } = await call('studies.start', { design: fished, workers: 1 })
  await until(async () => (await call('runs.get', { id })).finished > 100)
  await call('studies.cancel', { id })
  await until(async () => (await call('runs.get', { id })).status === 'cancelled')
  const { runs } = await call('runs.list')
  return {
    stock: await call('stocks.get', { id: 1 }),
    draft: await call('fits.draft', { stockId: 1 }),
    runs: await Promise.all(runs.toReversed().map(({ id }) => call('runs.get', { id }))),
  }
})

taufit(
  'submit',
  study({ kind: 'fit', run: 1, tau: [0.05, 0.2] }, 600),
  '--shards',
  '2',
  '--out',
  'parts',
  '--dry-run',
)
fs.rmSync('parts/job.sh')
const shard = (part) => [
  'study',
  '--plan',
  'parts/plan.json',
  '--shard',
  part,
  '--out',
  'parts',
  ...ONE_WORKER,
]
const { file } = taufit(...shard('1/2'))
const second = start(...shard('2/2'))
const unfinished = `${file.replace('-1-of-', '-2-of-')}.unfinished`
// Its first line is the plan, and the rest are batches.
await until(() => fs.existsSync(unfinished) && fs.readFileSync(unfinished, 'utf8').split('\n').length > 6)
await stop(second)
if (!fs.existsSync(unfinished))
  throw new Error('The second part ended before it could be stopped. Try again.')

for (const name of ['store.sqlite', 'project.taufit', 'parts'])
  fs.cpSync(name, join(target, name), { recursive: true })

const resumed = taufit('study', '--resume', String(answers.runs.at(-1).id), ...ONE_WORKER).id
taufit(...shard('2/2'))
const merged = taufit('merge', 'parts').id
await withApp(async (call) => {
  for (const [name, id] of Object.entries({ resumed, merged })) {
    const { scenarios, total } = await call('runs.get', { id })
    const fits = scenarios.map((_, at) => call('studies.replicates', { id, scenario: at + 1, limit: total }))
    answers[name] = { scenarios, fits: await Promise.all(fits) }
  }
})
fs.writeFileSync(join(target, 'answers.json.gz'), gzipSync(JSON.stringify(answers)))
process.chdir(target)
fs.rmSync(folder, { recursive: true })
