/** A process that writes every kind of record, and prints each round's number once it is committed. */
import { Store } from '@main/store'
import { packBatch } from '@main/store/batches'
import { studyDesignSchema } from '@shared/settings/study'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { writeSync } from 'node:fs'

const [path, name, rounds] = process.argv.slice(2)
const cells = [{ year: 2000, age: 1, value: 5 }]
const stock = { name, catch: { axis: 'age', cells }, surveys: [], mortality: null, covariates: null }

writeSync(1, 'ready\n')
// Waits for its input to close, so that several can be let go at once.
await once(process.stdin.resume(), 'end')
const store = new Store(path)
const design = studyDesignSchema.parse({ generator: { kind: 'paper', tau: 0.1 } })
const study = store.studies.begin({ design, name, appVersion: 'test', engineVersion: 1 })
for (let round = 0; round < Number(rounds); round++) {
  const id = store.write(() => {
    const id = store.stocks.add({ name, simulated: true })
    store.stocks.addVersion(id, { stock }, [{ name: 'catch.csv', bytes: randomBytes(20_000) }])
    return id
  })
  const fit = {
    data: { id, version: 1 },
    result: { model: {}, tau: round, converged: true, impossible: false, warnings: [], estimates: [] },
  }
  store.fits.saveDraft(fit)
  store.fits.add(fit, { name })
  store.studies.append(study, [packBatch(0, design.generator, [[{ replicate: round, tau: 0.1 }]])], round)
  writeSync(1, `${round}\n`)
}
store.studies.finish(study, 'done')
store.close()
