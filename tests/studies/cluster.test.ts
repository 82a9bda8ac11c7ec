import { rangesOfShard, without } from '@main/jobs/replicate-ranges'
import { studyDesignSchema } from '@shared/settings/study'
import { seriesOf } from '@shared/settings/study-work'
import fc from 'fast-check'
import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { workspace } from '../cli/support'
import { testService } from '../support/service'
import { startSlurm } from './slurm'
import { computeStudy } from './support'

const DESIGN = studyDesignSchema.parse({
  generator: { kind: 'paper', tau: [0.05, 0.2] },
  model: { preset: 'paper' },
  estimators: [{}, { model: { sigma: 'survey' } }],
  measure: ['power'],
  replicates: 11,
  nullReplicates: 19,
})

/** A small study also lists its fits, which the engine's summaries leave to the store. */
const expectLocalResult = ({ scenarios }) => expect(scenarios).toMatchObject(computeStudy(DESIGN).scenarios)

test('the shards of a study hold every replicate once', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 70 }), (replicates, count) => {
      const design = { ...DESIGN, replicates }
      const shards = Array.from({ length: count }, (_, k) => rangesOfShard(design)({ index: k + 1, count }))
      seriesOf(design).forEach(({ replicates: total }, series) => {
        const spans = shards.flatMap((shard) => shard[series])
        expect(spans.reduce((sum, span) => sum + span.count, 0)).toBe(total)
        expect(spans.reduce(without, [{ first: 0, count: total }])).toEqual([])
      })
    }),
    { seed: 1, numRuns: 40 },
  )
})

test('parts merge to the local result; missing, repeated, torn and foreign ones are named', async () => {
  const { path, json, run, write } = workspace()
  const first = await json(
    'study',
    write('design.json', JSON.stringify(DESIGN)),
    '--shard',
    '1/2',
    '--out',
    'parts',
  )
  expect(existsSync(path('store.db'))).toBe(false)
  copyFileSync(path(first.file), path('parts/copy.taufit-part'))
  const partial = await run('merge', 'parts', '--json')
  expect(partial.code).toBe(1)
  expect(partial.stderr).toContain('Missing: part 2 of 2')
  expect(JSON.parse(partial.stdout)).toMatchObject({
    ...{ id: 1, status: 'interrupted', finished: first.finished },
    ...{ missing: [2], repeats: [expect.any(String)] },
  })

  const { cluster, call } = testService(path('store.db'))
  const folder = path('parts')
  const runSecond = (design) =>
    cluster.runShard({ plan: cluster.plan(design), shard: { index: 2, count: 2 }, folder, workers: 1 })
  const foreign = await runSecond({ ...DESIGN, replicates: 1, measure: [] })
  await expect(cluster.merge([folder])).rejects.toThrow('another design')
  rmSync(foreign.file)

  const { file } = await runSecond(DESIGN)
  const whole = readFileSync(file)
  writeFileSync(file, whole.subarray(0, whole.length >> 1))
  await expect(cluster.merge([folder])).rejects.toThrow('Part 2 of 2 is cut short')
  // As a killed shard leaves it.
  copyFileSync(file, `${file}.unfinished`)
  rmSync(file)
  await runSecond(DESIGN)
  expect(await cluster.merge([folder])).toMatchObject({ id: 1, missing: [] })
  expectLocalResult(await call('runs.get', { id: 1 }))
})

test('on a real Slurm, the merged result equals the local one', async (context) => {
  const squeue = await startSlurm(context)
  const { json, write } = workspace()
  const folder = "it's a $(folder) %j"
  const submit = ['submit', write('design.json', JSON.stringify(DESIGN)), '--shards', '2', '--out', folder]
  const { job, parts } = await json(...submit)
  expect(parts).toEqual([1, 2])
  await expect.poll(() => squeue(job), { timeout: 80_000, interval: 250 }).toEqual(['COMPLETED', 'COMPLETED'])
  const merged = await json('merge', folder)
  expect(merged).toMatchObject({ status: 'done', missing: [], repeats: [] })
  expectLocalResult(merged)
  expect(await json(...submit)).toMatchObject({ job: null, parts: [] })
}, 120_000)
