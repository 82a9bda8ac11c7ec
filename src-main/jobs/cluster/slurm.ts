/** Writing a study's array job, and handing it to Slurm. */
import type { StudyPlan } from '@main/store/studies'
import { runsOf } from '@shared/settings/option-text'
import { InputError } from '@shared/stock/messages'
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { partName } from './part-file'
import {
  encodePlan,
  fileProblem,
  fingerprintOf,
  PLAN_NAME,
  planToContinue,
  readPlan,
  shortFingerprintOf,
} from './plan-file'
import { inspectPart } from './shard'

const SCRIPT_NAME = 'job.sh'
const SCRIPT_START = '#!/bin/sh\n# Written by Taufit.'

export interface SubmitOptions {
  plan: StudyPlan
  shards: number
  folder: string
  /** Cores for each shard. */
  workers: number
  /** The program and arguments that start Taufit on a compute node. */
  command: string[]
  sbatch: string[]
  dryRun: boolean
}

export interface Submission {
  folder: string
  script: string
  shards: number
  /** The parts that the job computes: those that the folder lacks. */
  parts: number[]
  /** Slurm's id, or null if nothing was submitted. */
  job: string | null
}

function shellWord(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`
}

/**
 * Writes an option as an #SBATCH line. sbatch understands quotes and backslashes there, but has no escape for a
 * line break.
 */
function directive(option: string): string {
  if (/[\n\r]/.test(option))
    throw new InputError({
      code: 'invalid-input',
      cause: `A job script cannot hold the line break in ${JSON.stringify(option)}.`,
    })
  return `#SBATCH ${/^[\w=:,./%@+-]+$/.test(option) ? option : `"${option.replace(/["\\]/g, '\\$&')}"`}`
}

/**
 * The path of a task's log. Slurm expands `%a` and the like anywhere in a path, but not at all in one with a
 * backslash, so such a folder gets one shared log.
 */
function logPattern(folder: string): string {
  return folder.includes('\\')
    ? `${folder.replaceAll('\\', '\\\\')}/slurm.log`
    : `${folder.replaceAll('%', '%%')}/part-%a.log`
}

/**
 * The job script. It holds every option, so it can be submitted by hand from any folder. The user's options come
 * last, and so override ours.
 */
function scriptFor(
  { plan, shards, workers, command, sbatch }: SubmitOptions,
  folder: string,
  parts: number[],
): string {
  const array = runsOf(parts).map(([first, last]) => (first === last ? first : `${first}-${last}`))
  const options = [
    `--job-name=taufit-${shortFingerprintOf(plan)}`,
    `--array=${array.join(',')}`,
    '--ntasks=1',
    `--cpus-per-task=${workers}`,
    // Slurm writes here why it killed a task. Appending keeps that when the part is submitted again.
    `--output=${logPattern(folder)}`,
    '--open-mode=append',
    ...sbatch,
  ]
  return `${SCRIPT_START} Each task of the array computes one part of a study.
${options.map(directive).join('\n')}
cd ${shellWord(folder)} || exit 1
exec >>"part-$SLURM_ARRAY_TASK_ID.log" 2>&1
exec ${command.map(shellWord).join(' ')} study --plan ${PLAN_NAME} \\
  --shard "$SLURM_ARRAY_TASK_ID/${shards}" --workers "\${SLURM_CPUS_PER_TASK:-${workers}}"
`
}

function refuseOtherUse(folder: string, plan: StudyPlan): void {
  const [planFile, script] = [PLAN_NAME, SCRIPT_NAME].map((name) => join(folder, name))
  const refuse = (file: string, cause: string): never => {
    throw new InputError({
      code: 'folder-in-use',
      place: { file },
      cause,
      remedy: 'Choose another folder with --out.',
    })
  }
  if (existsSync(planFile) && fingerprintOf(readPlan(planFile)) !== fingerprintOf(plan))
    refuse(planFile, 'This folder holds a study of another design or engine version.')
  if (existsSync(script) && !readFileSync(script, 'utf8').startsWith(SCRIPT_START))
    refuse(script, 'Writing the job would overwrite this file.')
}

/** The options are given again, since sbatch's environment variables would override those in the script. */
function runSbatch(options: string[], script: string, folder: string): string {
  const { error, status, stdout, stderr } = spawnSync('sbatch', ['--parsable', ...options, script], {
    cwd: folder,
    encoding: 'utf8',
  })
  if (status === 0) return stdout.trim().split(';')[0]
  const isAbsent = error !== undefined && 'code' in error && error.code === 'ENOENT'
  const reason = error?.message ?? (stderr.trim() || `exit code ${String(status)}`)
  throw new InputError({
    code: 'not-submitted',
    place: { file: script },
    cause: isAbsent
      ? 'The job was written, but there is no sbatch here.'
      : `The job was written, but sbatch failed: ${reason}`,
    remedy: isAbsent ? 'Run this on a node that can submit to Slurm.' : undefined,
  })
}

export async function submitStudy(options: SubmitOptions): Promise<Submission> {
  const { shards } = options
  const folder = resolve(options.folder)
  const plan = planToContinue(options.plan, folder)
  const script = join(folder, SCRIPT_NAME)
  const parts: number[] = []
  try {
    refuseOtherUse(folder, plan)
    for (let index = 1; index <= shards; index++) {
      const shard = { index, count: shards }
      const file = join(folder, partName(plan, shard))
      if (!existsSync(file) || !(await inspectPart(file, plan, shard)).isWhole) parts.push(index)
    }
    const text = scriptFor({ ...options, plan }, folder, parts)
    mkdirSync(folder, { recursive: true })
    // An existing plan is not rewritten, since tasks of an earlier job may be reading it.
    if (!existsSync(join(folder, PLAN_NAME)))
      writeFileSync(join(folder, PLAN_NAME), `${JSON.stringify(encodePlan(plan))}\n`)
    if (parts.length > 0) writeFileSync(script, text, { mode: 0o755 })
  } catch (error) {
    throw fileProblem(folder, 'written', error)
  }
  const job = options.dryRun || parts.length === 0 ? null : runSbatch(options.sbatch, script, folder)
  return { folder, script, shards, parts, job }
}
