import type { Service, Shard } from '@main/service'
import type { StudyRun, StudyEstimate } from '@shared/runs/study/schema'
import type { StudyDesign } from '@shared/settings/study'
import { gridExcess, hasSlowFits, roughCost } from '@shared/settings/study-work'
import { counted, roughDuration } from '@shared/numbers'
import { Option, type Command } from 'commander'
import { EXIT, print, progressBar, tell } from '../output'
import { computeShard, parseShard } from './cluster'
import { printRun } from '../run-output'
import { onInterrupt, withService, type GlobalOptions } from '../session'
import { addDesignOptions, chooseDesign, tellInherited, type DesignOptions } from '../study-options'
import { usageError, wholeNumber, workersOption } from '../values'

/** A study is timed before it starts only if it costs more than this many fits of the paper's design. */
const LONG_STUDY = 50_000

interface StudyOptions extends DesignOptions, GlobalOptions {
  workers?: number
  resume?: number
  estimate?: boolean
  shard?: Shard
  out?: string
}

/** Shows a study's progress until it ends, and returns its id. Ctrl-C cancels it. */
async function follow(service: Service, started: Promise<StudyRun>): Promise<number> {
  const bar = progressBar('fits')
  const ended = Promise.withResolvers<number>()
  const unsubscribe = service.subscribe((event) => {
    if (event.type !== 'study-progress') return
    const { study, secondsLeft } = event
    started.then(
      ({ id }) => {
        if (study.id !== id) return
        bar.update(study.finished, { left: secondsLeft ? `, ${roughDuration(secondsLeft)} left` : '' })
        if (study.status !== 'running') ended.resolve(id)
      },
      () => undefined,
    )
  })
  const stopListening = onInterrupt(() => {
    started
      .then(({ id }) => service.call('studies.cancel', { id }))
      .then(({ id }) => ended.resolve(id), ended.reject)
  })
  try {
    const { id, status, finished, total } = await started
    if (status !== 'running') return id
    tell(`This is run ${id}. If it stops, "taufit study --resume ${id}" goes on with it.`)
    bar.start(total, finished, { left: '' })
    return await ended.promise
  } finally {
    bar.stop()
    unsubscribe()
    stopListening()
  }
}

function describeEstimate({ fits, seconds, workers }: StudyEstimate): string {
  return `${counted(fits, 'fit')} will take ${roughDuration(seconds)} on ${counted(workers, 'worker')}.`
}

async function start(
  service: Service,
  design: StudyDesign,
  { name, workers }: StudyOptions,
): Promise<number> {
  // With quick fits its own progress tells the time as soon, and no core stands idle meanwhile.
  if (!gridExcess(design) && roughCost(design) > LONG_STUDY && hasSlowFits(design)) {
    const estimate = await service.call('studies.estimate', { design, workers })
    if (estimate) tell(describeEstimate(estimate))
  }
  const started = service.call('studies.start', { design, name, workers }).then((study) => {
    tellInherited(design, study)
    return study
  })
  return follow(service, started)
}

async function resume(
  service: Service,
  id: number,
  file: string | undefined,
  options: StudyOptions,
): Promise<number> {
  const run = await service.call('runs.get', { id })
  if (run.kind !== 'study') throw usageError(`Run ${id} is not a study.`, 'List the runs with "taufit runs".')
  const design = chooseDesign(file, options, run.design)
  return follow(service, service.call('studies.resume', { id, design, workers: options.workers }))
}

async function runStudy(service: Service, file: string | undefined, options: StudyOptions): Promise<void> {
  if (options.shard) return computeShard(service, file, { ...options, shard: options.shard })
  if ((options.out ?? options.plan) !== undefined) throw usageError('--out and --plan go with --shard.')
  if (options.estimate) {
    const estimate = await service.call('studies.estimate', {
      design: chooseDesign(file, options),
      workers: options.workers,
    })
    if (estimate) print(options, estimate, () => describeEstimate(estimate))
    return
  }
  const id = await (options.resume === undefined
    ? start(service, chooseDesign(file, options), options)
    : resume(service, options.resume, file, options))
  const study = await service.call('runs.get', { id })
  printRun(options, study)
  if (study.status === 'done') return
  if (study.kind === 'study' && study.error) tell(`Error: ${study.error}`)
  tell(`The study did not finish. Its work is kept, and "taufit study --resume ${id}" goes on with it.`)
  process.exitCode = study.status === 'failed' ? EXIT.fault : EXIT.cancelled
}

export function addStudy(program: Command): void {
  addDesignOptions(
    program.command('study').description('simulate and fit many data sets, to see how well τ can be known'),
  )
    .addOption(workersOption())
    .addOption(
      new Option('--resume <id>', 'go on with a study that stopped')
        .argParser(wholeNumber(1))
        .conflicts(['shard', 'estimate', 'name']),
    )
    .addOption(new Option('--estimate', 'only say how long it would take').conflicts('shard'))
    .option('--shard <i/n>', 'compute part I of N, from 1, into a file for "merge"', parseShard)
    .option('--out <folder>', "where the shard's file goes (default: the current folder)")
    .action((file: string | undefined, _options, command: Command) =>
      withService<StudyOptions>(command, (service, options) => runStudy(service, file, options)),
    )
}
