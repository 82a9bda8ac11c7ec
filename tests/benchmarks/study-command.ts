import { join } from 'node:path'
import { runCommand, scratch } from './command'

const SCENARIOS = 9

/** Runs the paper's Table 1 through the built command, on a store of its own. */
export function runPaperStudy(fits, workers, copy = '.') {
  const store = join(scratch(), 'store.sqlite')
  const flags = ['--replicates', Math.ceil(fits / SCENARIOS), '--workers', workers]
  const { value, ...usage } = runCommand(['study', '--preset', 'paper-table-1', ...flags], store, copy)
  return { ...value, ...usage, store }
}

/** Says whether a target was met, and makes a miss the exit code. */
export function judge(target, isMet) {
  console.log(`${target}: ${isMet ? 'met' : 'MISSED'}.`)
  if (!isMet) process.exitCode = 1
}
