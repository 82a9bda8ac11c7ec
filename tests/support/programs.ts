import { spawnSync } from 'node:child_process'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { expect } from 'vitest'

/** Has R compile a template quickly, and keep it apart from the faster library that a user's own scripts compile. */
export const R_ENV = {
  ...process.env,
  R_MAKEVARS_USER: join(import.meta.dirname, 'Makevars'),
  R_USER_CACHE_DIR: join(homedir(), '.cache/taufit-tests'),
  // The scripts are too short to repay R's byte compiler, or its collecting garbage as often as it would.
  R_ENABLE_JIT: '0',
  R_NSIZE: '5M',
  R_VSIZE: '256M',
}

/** Skips the test, saying what is missing. CI installs everything, so there it fails instead. */
export function skipAsMissing(context, reason) {
  if (process.env.CI) throw new Error(reason)
  context.skip(reason)
}

/** Call first in a test that needs another program. `probe` is a command that succeeds where it is installed. */
export function needProgram(context, name, probe) {
  if (spawnSync(probe[0], probe.slice(1)).status !== 0) skipAsMissing(context, `${name} is not installed`)
}

/** Runs another program, which must succeed, and gives what it printed. */
export function runProgram(context, program, args, cwd, env = process.env) {
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  })
  if (error?.code === 'ENOENT') skipAsMissing(context, `${program} is not installed`)
  expect(status, (stdout + stderr).slice(-3000)).toBe(0)
  return stdout
}
