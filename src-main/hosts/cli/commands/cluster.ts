/** Studies in parts: computing one, submitting them all to Slurm, and merging them. */
import { MAX_SHARDS, type Service, type Shard } from '@main/service'
import { describeRuns } from '@shared/settings/option-text'
import { counted, duration, grouped } from '@shared/numbers'
import { runView } from '@shared/runs'
import { InvalidArgumentError, type Command } from 'commander'
import { realpathSync } from 'node:fs'
import { EXIT, print, progressBar, tell } from '../output'
import { runJson } from '../run-output'
import { onInterrupt, withService, type GlobalOptions } from '../session'
import { addDesignOptions, choosePlan, type DesignOptions } from '../study-options'
import { collect, wholeNumber } from '../values'

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0]
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return { index, count }
  throw new InvalidArgumentError(`It must be I/N, as in 2/8, with I from 1 to N and N at most ${MAX_SHARDS}.`)
}

interface ShardFlags extends DesignOptions, GlobalOptions {
  shard: Shard
  workers?: number
  out?: string
}

export async function computeShard(
  service: Service,
  file: string | undefined,
  options: ShardFlags,
): Promise<void> {
  const { shard, workers, out: folder = '.' } = options
  const plan = choosePlan(service, file, options)
  const abort = new AbortController()
  const stopListening = onInterrupt(() => abort.abort())
  const bar = progressBar('fits', 60_000)
  const onProgress = (finished: number, total: number): void =>
    bar.isActive ? bar.update(finished) : bar.start(total, finished, { left: '' })
  const outcome = await service.cluster
    .runShard({ plan, shard, folder, workers, signal: abort.signal, onProgress })
    .finally(() => {
      bar.stop()
      stopListening()
    })
  const { status, finished, total, seconds, error } = outcome
  const done = `${grouped(finished)} of ${counted(total, 'fit')}, ${duration(seconds)}`
  print(options, outcome, () => `Part ${shard.index} of ${shard.count} (${done}) is in ${outcome.file}`)
  if (status === 'done') return
  tell(`${error ?? 'It was stopped.'} The same command goes on from here.`)
  process.exitCode = status === 'failed' ? EXIT.fault : EXIT.cancelled
}

interface SubmitFlags extends DesignOptions, GlobalOptions {
  shards: number
  out: string
  workers: number
  sbatch?: string[]
  dryRun?: boolean
}

async function submit(service: Service, file: string | undefined, options: SubmitFlags): Promise<void> {
  const { shards, out: folder, workers, sbatch = [], dryRun = false } = options
  const plan = choosePlan(service, file, options)
  const command = [process.execPath, realpathSync(process.argv[1])]
  const submission = await service.cluster.submit({ plan, shards, folder, workers, command, sbatch, dryRun })
  const { job, parts, script } = submission
  print(options, submission, () => {
    if (parts.length === 0)
      return `All ${counted(shards, 'part')} are there already. Merge them with "taufit merge".`
    const what = `${parts.length === 1 ? 'part' : 'parts'} ${describeRuns(parts)} of ${shards}`
    return job === null
      ? `Wrote ${script} for ${what}. Submit it with sbatch.`
      : `Submitted job ${job} for ${what}. When it ends, run "taufit merge" on ${submission.folder}`
  })
}

async function merge(service: Service, paths: string[], options: GlobalOptions): Promise<void> {
  const { id, shards, missing, repeats } = await service.cluster.merge(paths)
  const run = await service.call('runs.get', { id })
  for (const file of repeats) tell(`Note: ${file} holds nothing new, and was ignored.`)
  print(options, { ...runJson(run), shards, missing, repeats }, () => runView(run))
  if (missing.length === 0) return
  tell(
    `Missing: ${missing.length === 1 ? 'part' : 'parts'} ${describeRuns(missing)} of ${shards}. Merge again later, or finish here with "taufit study --resume ${id}".`,
  )
  process.exitCode = EXIT.fault
}

export function addCluster(program: Command): void {
  addDesignOptions(program.command('submit').description('run a study as a Slurm array job'))
    .requiredOption('--shards <n>', 'how many tasks to split it into', wholeNumber(1, MAX_SHARDS))
    .requiredOption('--out <folder>', 'a folder that the nodes share, for the job and its parts')
    .option('--workers <n>', 'cores for each task', wholeNumber(1), 1)
    .option('--sbatch <option>', 'an option for sbatch, as in --sbatch=--time=2:00:00 (repeatable)', collect)
    .option('--dry-run', 'write the job without submitting it')
    .action((file: string | undefined, _options, command: Command) =>
      withService<SubmitFlags>(command, (service, options) => submit(service, file, options)),
    )
  program
    .command('merge')
    .description("put a study's parts together in the store")
    .argument('<paths...>', 'folders of parts, or parts')
    .action((paths: string[], _options, command: Command) =>
      withService<GlobalOptions>(command, (service, options) => merge(service, paths, options)),
    )
}
