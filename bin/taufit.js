#!/usr/bin/env node
// Plain JavaScript with no dependencies, so that it can explain itself on a Node too old for the rest.
import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import module from 'node:module'
import { constants, homedir } from 'node:os'
import { dirname, isAbsolute, join } from 'node:path'
import { borrowedNode, nodeIsTooOld, tooOldMessage } from './node-version.js'

const commandLine = new URL('../out/main/cli.js', import.meta.url)

function refuse(message) {
  console.error(message)
  process.exitCode = 1
}

function rerunOn(node) {
  const child = spawn(node, process.argv.slice(1), { stdio: ['inherit', 'inherit', 'inherit', 'ipc'] })
  for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal))
  // A terminal sends Ctrl+C to both processes, and a second one would read as "stop without saving".
  process.on('SIGINT', () => process.stdin.isTTY || child.kill('SIGINT'))
  child.on('error', (error) => refuse(`Taufit could not start ${node}: ${error.message}`))
  child.on('exit', (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code))
}

/**
 * A launcher that is killed cannot pass the signal on, and would leave a study running unseen. Its death does close
 * the IPC channel, so the child ends itself when that happens.
 */
function dieWithLauncher() {
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'))
  process.channel.unref()
}

/** Node's own choice of folder is one that other users of the machine can write to. */
function keepCompiledCode() {
  try {
    const caches = process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || join(homedir(), '.cache')
    // Node would make a missing home, or spin for ever where it cannot, and take an empty one for the current folder.
    if (isAbsolute(caches) && existsSync(dirname(caches))) module.enableCompileCache(join(caches, 'taufit'))
  } catch {
    // A user with no home folder only starts more slowly.
  }
}

// This check comes before anything imports SQLite's binding, which would crash an old Node.
if (nodeIsTooOld) {
  if (existsSync(borrowedNode) && process.execPath !== borrowedNode) rerunOn(borrowedNode)
  else refuse(tooOldMessage)
} else if (!existsSync(commandLine)) {
  refuse('Taufit has not been built yet. Run "npm ci" and "npm run build" in its folder.')
} else {
  if (process.channel) dieWithLauncher()
  keepCompiledCode()
  import(commandLine.href)
}
