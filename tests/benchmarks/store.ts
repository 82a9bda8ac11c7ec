/** node scripts/benchmark.js store: how reading a store grows with its runs, and with a study's replicates. */
import { Store } from '@main/store'
import { packBatch } from '@main/store/batches'
import { studyDesignSchema } from '@shared/settings/study'
import { mkdtempSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { cpuSeconds, printRow } from './measure'

const BATCH = 1000

function addStudy(store, replicates) {
  const design = studyDesignSchema.parse({ generator: { kind: 'paper', tau: 0.1 } })
  const id = store.studies.begin({
    design: { ...design, replicates },
    name: 'Study',
    appVersion: '',
    engineVersion: 0,
  })
  for (let first = 0; first < replicates; first += BATCH) {
    // Made-up estimates, so that only the store is measured.
    const results = Array.from({ length: BATCH }, (_, k) => ({
      replicate: first + k,
      tau: Math.random() / 5,
    }))
    store.studies.append(id, [packBatch(0, design.generator, [results])], 1)
  }
  store.studies.finish(id, 'done')
  return id
}

function measure(runs, replicates) {
  const folder = mkdtempSync(join(tmpdir(), 'taufit-bench-'))
  const path = join(folder, 'store.sqlite')
  const store = new Store(path)
  const run = { kind: 'fit', status: 'done', stockId: null, stockVersion: null, estimate: null }
  store.write(() => Array.from({ length: runs }, (_, n) => store.runs.add({ ...run, name: `Run ${n}` })))
  const study = addStudy(store, replicates)
  const milliseconds = (read) => 1000 * cpuSeconds(read, 0.5)
  const figures = {
    'A page of the list, ms': milliseconds(() => store.runs.list({ limit: 50 })),
    'A search, ms': milliseconds(() => store.runs.list({ search: 'run 99', limit: 50 })),
    'Opening the study, ms': milliseconds(() => store.studies.get(study)),
  }
  store.close()
  const megabytes = statSync(path).size / 1e6
  rmSync(folder, { recursive: true })
  return { ...figures, 'On disk, MB': megabytes }
}

const [small, large] = [measure(100, 50_000), measure(10_000, 5_000_000)]
printRow(['Measure', 'Small store', '100 times as large', 'Ratio'], true)
for (const name of Object.keys(small))
  printRow([
    name,
    ...[small[name], large[name], large[name] / small[name]].map((x) => Number(x.toPrecision(2))),
  ])
