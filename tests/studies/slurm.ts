import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { lookup } from 'node:dns/promises'
import { createServer } from 'node:net'
import { hostname, tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { expect, vi } from 'vitest'
import { skipAsMissing } from '../support/programs'

const PROGRAMS = ['mungekey', 'munged', 'slurmctld', 'slurmd', 'sbatch', 'scancel', 'sinfo', 'squeue']
const HOST = hostname().split('.')[0]

function needSlurmPrograms(context) {
  const folders = process.env.PATH.split(delimiter)
  const absent = PROGRAMS.find((name) => !folders.some((folder) => existsSync(join(folder, name))))
  if (absent)
    skipAsMissing(context, `${absent} was not found; install Slurm and MUNGE (Debian: slurm-wlm, munge)`)
}

async function whyNoNode() {
  if (process.getuid?.() !== 0) return 'only root can start a Slurm node'
  // The daemons listen on the address of the host's name.
  const { address } = await lookup(HOST, 4).catch(() => ({}))
  return address === '127.0.0.1' ? null : `${HOST} does not resolve to 127.0.0.1`
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'))
  await Promise.all(servers.map((server) => once(server, 'listening')))
  const ports = servers.map((server) => server.address().port)
  await Promise.all(servers.map((server) => once(server.close(), 'close')))
  return ports
}

const configuration = (folder, [controllerPort, nodePort]) => `ClusterName=test
SlurmctldHost=${HOST}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=${folder}/munge.sock
SlurmUser=root
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/controller.pid
SlurmdPidFile=${folder}/node.pid
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
NodeName=${HOST} NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=ALL Default=YES
`

/**
 * Starts a one-node Slurm of the test's own on loopback, or skips the test, saying why. Until the test ends,
 * Slurm's commands reach only that one. Gives a function that lists the states of a job's tasks.
 */
export async function startSlurm(context) {
  const reason = await whyNoNode()
  if (reason) context.skip(reason)
  needSlurmPrograms(context)
  const folder = mkdtempSync(join(tmpdir(), 'taufit-slurm-'))
  chmodSync(folder, 0o755)
  for (const name of ['state', 'spool']) mkdirSync(join(folder, name))
  writeFileSync(join(folder, 'slurm.conf'), configuration(folder, await freePorts(2)))
  vi.stubEnv('SLURM_CONF', join(folder, 'slurm.conf'))

  const daemons = []
  context.onTestFinished(async () => {
    for (const { child, ended } of daemons.reverse()) {
      child.kill()
      await ended
    }
    vi.unstubAllEnvs()
    rmSync(folder, { recursive: true, force: true })
  })
  const startDaemon = (name, ...args) => {
    const child = spawn(name, args, { stdio: 'ignore' })
    daemons.push({ child, ended: once(child, 'exit') })
  }
  const ask = (name, ...args) => execFileSync(name, ['--noheader', ...args], { encoding: 'utf8' }).trim()
  const patiently = { timeout: 30_000, interval: 100 }

  execFileSync('mungekey', ['--create', '--keyfile', join(folder, 'key')])
  const files = { 'key-file': 'key', socket: 'munge.sock', 'pid-file': 'munge.pid', 'seed-file': 'seed' }
  startDaemon(
    'munged',
    '--foreground',
    ...Object.entries(files).map(([flag, name]) => `--${flag}=${join(folder, name)}`),
  )
  await expect.poll(() => existsSync(join(folder, 'munge.sock')), patiently).toBe(true)
  startDaemon('slurmctld', '-D')
  startDaemon('slurmd', '-D')
  await expect.poll(() => ask('sinfo', '--format=%T'), patiently).toBe('idle')
  return (job) => ask('squeue', '--array', '--states=all', `--jobs=${job}`, '--format=%T').split('\n')
}
