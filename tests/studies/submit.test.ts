/** `taufit submit`, against a stand-in for sbatch and against a real Slurm on loopback. */
import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync, realpathSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { workspace } from '../cli/support'
import { scratchFolder } from '../hosts/scratch'
import { startSlurm } from './slurm'

const designOf = (replicates) =>
  JSON.stringify({ generator: { kind: 'paper', tau: 0.2 }, model: { preset: 'paper' }, replicates })
const SUBMIT = ['submit', designOf(4), '--shards', '2', '--out', 'grid']

/** Puts this script on the PATH as sbatch. Gives a function that reads the words it was last given. */
function standIn(script) {
  const folder = scratchFolder({ sbatch: `#!/bin/sh\nprintf '%s\\n' "$@" > "$0.words"\n${script}\n` })
  vi.stubEnv('PATH', folder + delimiter + process.env.PATH)
  const words = join(folder, 'sbatch.words')
  return () => (existsSync(words) ? readFileSync(words, 'utf8').trimEnd().split('\n') : null)
}

describe.skipIf(process.platform === 'win32')('with a stand-in for sbatch', () => {
  afterEach(() => vi.unstubAllEnvs())

  test('a job gets its options, and only the part that it lost is submitted again', async () => {
    const words = standIn('SLURM_ARRAY_TASK_ID=2 sh job.sh; echo "41;cluster"')
    const { json, path } = workspace()
    expect(await json(...SUBMIT, '--sbatch=--time=2:00')).toMatchObject({ job: '41', parts: [1, 2] })
    expect(words()).toEqual(['--parsable', '--time=2:00', realpathSync(path('grid/job.sh'))])
    expect(readFileSync(path('grid/part-2.log'), 'utf8')).toContain('Part 2 of 2')
    expect(await json(...SUBMIT)).toMatchObject({ parts: [1] })
    expect(readFileSync(path('grid/job.sh'), 'utf8')).toContain('#SBATCH --array=1\n')
  })

  test('a dry run submits nothing, and its script keeps the options', async () => {
    const words = standIn('echo 41')
    const { json, path } = workspace()
    const options = ['--sbatch=--time=2:00', '--sbatch=--comment=a "b"']
    expect(await json(...SUBMIT, '--dry-run', ...options)).toMatchObject({ job: null })
    expect(words()).toBeNull()
    expect(readFileSync(path('grid/job.sh'), 'utf8')).toContain(
      '#SBATCH --time=2:00\n#SBATCH "--comment=a \\"b\\""\n',
    )
  })

  test('a refusal is passed on in sbatch’s words', async () => {
    standIn('echo "sbatch: error: invalid partition" >&2; exit 1')
    const { code, stderr } = await workspace().run(...SUBMIT)
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining('sbatch failed: sbatch: error: invalid partition'),
    ])
  })

  test('an option of two lines is refused before anything is written', async () => {
    const words = standIn('echo 41')
    const { run, path } = workspace()
    const { code, stderr } = await run(...SUBMIT, '--sbatch=--comment=a\necho b')
    expect([code, stderr]).toEqual([2, expect.stringContaining('line break')])
    expect([words(), existsSync(path('grid'))]).toEqual([null, false])
  })
})

test('Slurm reads a dry run’s options from its script, and logs why it killed a task', async (context) => {
  const squeue = await startSlurm(context)
  const { json, path } = workspace()
  const options = { cwd: path('.'), env: { ...process.env }, encoding: 'utf8' }
  const slurm = (program, ...args) => execFileSync(program, args, options).trim()
  const comment = String.raw`a "b" \c #d 'e'`
  const patiently = { timeout: 40_000, interval: 250 }

  for (const [folder, log] of [
    [`it's "a" #1 $(folder) %j`, 'part-1.log'],
    ['back\\slash %j', 'slurm.log'],
  ]) {
    const submit = ['submit', designOf(1_000_000), '--shards', '1', '--out', folder, '--dry-run']
    const { script } = await json(...submit, '--sbatch=--time=7', `--sbatch=--comment=${comment}`)
    const job = slurm('sbatch', '--parsable', script)
    const read = (name) => readFileSync(path(join(folder, name)), 'utf8')
    try {
      expect(slurm('squeue', '--noheader', `--jobs=${job}`, '--format=%l %k')).toBe(`7:00 ${comment}`)
      await expect.poll(() => read('part-1.log'), patiently).toContain('fits')
    } finally {
      slurm('scancel', job)
    }
    await expect.poll(() => squeue(job), patiently).toEqual(['CANCELLED'])
    expect(read(log)).toMatch(/JOB \d+ ON \S+ CANCELLED/)
  }
})
