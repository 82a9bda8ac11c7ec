/** Going on with a study in a folder that a release with an older engine began. */
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { workspace } from '../cli/support'
import { scratchFolder } from '../hosts/scratch'

const RELEASE = join(import.meta.dirname, '../fixtures/stores/release-0.1.0')
/** As scripts/release-fixtures.js gave it. The release finished part 1 of 2, and began part 2. */
const designWith = (seed) =>
  JSON.stringify({ generator: { kind: 'fit', run: 1, tau: [0.05, 0.2] }, replicates: 600, seed })
const FOLDER = ['--out', 'parts']

function olderFolder() {
  const space = workspace('store.sqlite')
  cpSync(RELEASE, space.path('.'), { recursive: true })
  return space
}

afterEach(() => vi.unstubAllEnvs())

test.skipIf(process.platform === 'win32')('submitting again computes only the missing part', async () => {
  const sbatch = '#!/bin/sh\nSLURM_ARRAY_TASK_ID=2 sh job.sh; echo 41\n'
  vi.stubEnv('PATH', scratchFolder({ sbatch }) + delimiter + process.env.PATH)
  const { json, path } = olderFolder()
  const submitted = await json('submit', designWith(7), '--shards', '2', ...FOLDER)
  expect(submitted).toMatchObject({ job: '41', parts: [2] })
  expect(readFileSync(path('parts/plan.json'))).toEqual(readFileSync(join(RELEASE, 'parts/plan.json')))
  expect(await json('merge', 'parts')).toMatchObject({ status: 'done', engineVersion: 5, missing: [] })
})

test('a shard that is run again by hand goes on with its own file', async () => {
  const { json, path } = olderFolder()
  rmSync(path('parts/plan.json'))
  await json('study', designWith(7), '--shard', '2/2', '--workers', '1', ...FOLDER)
  expect(readdirSync(path('parts'))).toEqual([1, 2].map((part) => `8532af7a-${part}-of-2.taufit-part`))
})

test('another design is still refused', async () => {
  const { code, stderr } = await olderFolder().run(
    'submit',
    designWith(8),
    '--shards',
    '2',
    '--dry-run',
    ...FOLDER,
  )
  expect([code, stderr]).toEqual([2, expect.stringContaining('another design')])
})
