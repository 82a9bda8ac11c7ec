import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const SCENARIOS = 9

/** Has a process tell its peak resident memory, all threads included, as it ends. */
const TELL_PEAK = `data:text/javascript,
  import { isMainThread } from 'node:worker_threads';
  import { writeSync } from 'node:fs';
  if (isMainThread) process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)))`

/** Runs the paper's Table 1 through the built command, on a store of its own. */
export function runPaperStudy(fits, workers) {
  const folder = mkdtempSync(join(tmpdir(), 'taufit-bench-'))
  const flags = {
    preset: 'paper-table-1',
    replicates: Math.ceil(fits / SCENARIOS),
    workers,
    store: join(folder, 'store.sqlite'),
  }
  const words = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`)
  const { status, output } = spawnSync(
    process.execPath,
    ['--import', TELL_PEAK, 'bin/taufit.js', 'study', ...words, '--json'],
    { stdio: ['ignore', 'pipe', 'pipe', 'pipe'], encoding: 'utf8' },
  )
  rmSync(folder, { recursive: true })
  const [, json, errors, peakKibibytes] = output
  if (status !== 0) throw new Error(`The study failed:\n${errors}`)
  return { ...JSON.parse(json), peakMegabytes: (Number(peakKibibytes) * 1024) / 1e6 }
}

/** Says whether a target was met, and makes a miss the exit code. */
export function judge(target, isMet) {
  console.log(`${target}: ${isMet ? 'met' : 'MISSED'}.`)
  if (!isMet) process.exitCode = 1
}
