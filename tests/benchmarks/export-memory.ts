/**
 * Peak memory against the number of runs in a project file, and of replicates in an export, after a build:
 * node scripts/benchmark.js export-memory [RUNS] [OTHER BUILT COPY]
 */
import { Store } from '@main/store'
import { packBatch } from '@main/store/batches'
import { seriesOf } from '@shared/settings/study-work'
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { runCommand, scratch } from './command'
import { printRow } from './measure'
import { judge } from './study-command'

const MAX_RATIO = 1.5
const REPLICATES_PER_RUN = 100
const BATCH = 500
const [runs = '5000', other] = process.argv.slice(2)
const folder = scratch()

/** One real fit and one real study, grown by copies and made-up replicates. */
function storeOf(count) {
  const path = join(folder, `${count}.sqlite`)
  runCommand(['fit', 'tests/fixtures/reference/paper-sparse', '--model', '{"preset":"paper"}'], path)
  runCommand(['study', '--preset', 'paper-table-1', '--replicates', 1], path)
  const store = new Store(path)
  const [fit, study] = [store.getFit(1), store.studies.get(2)]
  const design = { ...study.design, replicates: count * REPLICATES_PER_RUN }
  const id = store.studies.begin({ ...study, design })
  store.write(() => {
    for (let copy = 1; copy < count; copy++) store.fits.add(fit, { name: `Copy ${copy}` })
    for (let first = 0; first < design.replicates; first += BATCH) {
      const replicates = Array.from({ length: BATCH }, (_, k) => ({
        replicate: first + k,
        tau: 0.1 + k / 7919,
      }))
      store.studies.append(id, [packBatch(0, seriesOf(design)[0].truth, [replicates])], 1)
    }
  })
  store.studies.finish(id, 'cancelled')
  store.close()
  return path
}

const counts = [Number(runs) / 10, Number(runs)]
const stores = counts.map(storeOf)
const project = (size) => join(folder, `${size}.taufit`)
const ROWS = {
  'Export of a project': (size) => [['export', 1, '--out', project(size)], stores[size]],
  'Import of that file': (size) => [['import', project(size)], join(scratch(), 'new.sqlite')],
  'Replicates as CSV': (size) => [['report', 3, '--out', join(folder, 'replicates.csv')], stores[size]],
  'Replicates as JSON': (size) => [['replicates', 3], stores[size]],
}

console.log(`${counts.join(' and ')} runs, and ${REPLICATES_PER_RUN} times as many replicates.`)
printRow(['Peak memory', 'Few, MB', 'Many, MB', 'Ratio', 'Many, processor s'], true)
const ratios = {}
for (const [title, commandOf] of Object.entries(ROWS)) {
  // This copy goes last, so that the other imports the file that this one wrote.
  for (const copy of other ? [other, '.'] : ['.']) {
    const [few, many] = [0, 1].map((size) => runCommand(...commandOf(size), copy))
    ratios[title] = many.peakMegabytes / few.peakMegabytes
    const cells = [few.peakMegabytes.toFixed(0), many.peakMegabytes.toFixed(0), ratios[title].toFixed(2)]
    printRow([copy === '.' ? title : `${title}, other copy`, ...cells, many.processor.toFixed(1)])
  }
}
console.log(`The larger project file has ${(statSync(project(1)).size / 1e6).toFixed(0)} MB.`)
judge(
  `Ten times the runs may take ${MAX_RATIO} times the memory to export`,
  ratios['Export of a project'] <= MAX_RATIO,
)
