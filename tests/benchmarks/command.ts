/** Runs the built command as a user would, and measures it. */
import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/**
 * Has a process tell its use of the machine as it ends. Linux also gives each thread's time on a core, and its time
 * waiting for one, which must be read before the thread is gone.
 */
const TELL_USAGE = `data:text/javascript,
  const fs = process.getBuiltinModule('fs');
  const { isMainThread, Worker } = process.getBuiltinModule('worker_threads');
  const threads = {};
  const look = () => {
    for (const id of fs.existsSync('/proc/self/schedstat') && fs.readdirSync('/proc/self/task') || []) {
      try {
        const read = (name) => fs.readFileSync('/proc/self/task/' + id + '/' + name, 'utf8').trim();
        const [running, queued] = read('schedstat').split(' ').map((nanoseconds) => nanoseconds / 1e9);
        threads[id] = { name: read('comm'), isMain: id == process.pid, running, queued };
      } catch {}
    }
  };
  if (isMainThread) {
    const { terminate } = Worker.prototype;
    Worker.prototype.terminate = function () { look(); return terminate.call(this) };
    process.on('exit', () => {
      look();
      fs.writeSync(3, JSON.stringify({ ...process.resourceUsage(), threads: Object.values(threads) }));
    });
  }`

const folders = []
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })))

/** A folder that is deleted when the benchmark ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'taufit-bench-'))
  folders.push(folder)
  return folder
}

/** `copy` is the folder of a built Taufit. */
export function runCommand(words, store, copy = '.') {
  const started = performance.now()
  const { status, output } = spawnSync(
    process.execPath,
    ['--import', TELL_USAGE, join(copy, 'bin/taufit.js'), ...words.map(String), '--store', store, '--json'],
    { stdio: ['ignore', 'pipe', 'pipe', 'pipe'], encoding: 'utf8', maxBuffer: 2 ** 28 },
  )
  const wall = (performance.now() - started) / 1000
  const [, json, errors, usage] = output
  if (status !== 0) throw new Error(`"taufit ${words.join(' ')}" failed:\n${errors}`)
  const { userCPUTime, systemCPUTime, maxRSS, threads } = JSON.parse(usage)
  const processor = (userCPUTime + systemCPUTime) / 1e6
  return { value: JSON.parse(json), wall, processor, peakMegabytes: (maxRSS * 1024) / 1e6, threads }
}
