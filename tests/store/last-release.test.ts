/** What a release wrote, against what that release read back and computed: see scripts/release-fixtures.js. */
import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { scratchFolder } from '../hosts/scratch'
import { decoded, encoded, studyEnd, testService } from '../support/service'

const STORES = join(import.meta.dirname, '../fixtures/stores')
const asJson = (value) => JSON.parse(JSON.stringify(value))

describe.each(readdirSync(STORES).filter((name) => name.startsWith('release-')))('%s', (release) => {
  const answers = JSON.parse(gunzipSync(readFileSync(join(STORES, release, 'answers.json.gz'))))

  function openCopy(store = 'store.sqlite') {
    const folder = scratchFolder()
    cpSync(join(STORES, release), folder, { recursive: true })
    const service = testService(join(folder, store))
    return { folder, service, get: async (name, input) => asJson(await service.call(name, input)) }
  }

  async function expectStudy(get, id, { scenarios, fits }) {
    const study = await get('runs.get', { id })
    expect(study).toMatchObject({ status: 'done', finished: study.total })
    for (const [at, expected] of fits.entries())
      expect(await get('studies.replicates', { id, scenario: at + 1, limit: study.total })).toMatchObject(
        expected,
      )
    expect(study.scenarios).toMatchObject(scenarios)
  }

  test('its store opens whole, and every run has a report', async () => {
    const { get } = openCopy()
    expect(await get('stocks.get', { id: 1 })).toMatchObject(answers.stock)
    expect(await get('fits.draft', { stockId: 1 })).toMatchObject(answers.draft)
    expect((await get('runs.list', {})).total).toBe(answers.runs.length)
    for (const run of answers.runs) {
      expect(await get('runs.get', { id: run.id })).toMatchObject(run)
      const report = decoded(await get('reports.render', { id: run.id, format: 'csv' })).toString()
      expect(report).toContain(run.name)
      expect(report).not.toMatch(/undefined|NaN/)
    }
  })

  test('its project file opens whole', async () => {
    const { folder, get } = openCopy('empty.sqlite')
    await get('projects.import', { file: encoded('a.taufit', readFileSync(join(folder, 'project.taufit'))) })
    const expected = answers.runs.filter(({ stockId }) => stockId !== null)
    const { runs } = await get('runs.list', {})
    expect(runs).toHaveLength(expected.length)
    for (const [at, { id }] of runs.toReversed().entries())
      expect(await get('runs.get', { id })).toMatchObject({ ...expected[at], id })
  })

  test('its half-done study resumes to the numbers that it gives', async () => {
    const { service, get } = openCopy()
    const { id, finished, total } = answers.runs.find(({ status }) => status === 'cancelled')
    expect(finished > 0 && finished < total).toBe(true)
    const ended = studyEnd(service)
    await get('studies.resume', { id, workers: 1 })
    await ended
    await expectStudy(get, id, answers.resumed)
  })

  test('its half-done part resumes, and its parts merge to the numbers that it gives', async () => {
    const { folder, service, get } = openCopy('empty.sqlite')
    const parts = join(folder, 'parts')
    const plan = service.cluster.readPlan(join(parts, 'plan.json'))
    const progress = []
    const onProgress = (finished) => progress.push(finished)
    const shard = { index: 2, count: 2 }
    const { total } = await service.cluster.runShard({ plan, shard, folder: parts, workers: 1, onProgress })
    expect(progress[0] > 0 && progress[0] < total).toBe(true)
    const { id, missing } = await service.cluster.merge([parts])
    expect(missing).toEqual([])
    await expectStudy(get, id, answers.merged)
  })
})
