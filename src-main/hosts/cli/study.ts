import type { Service } from '@main/service'
import type { StudyRun } from '@shared/results/runs'
import { STUDY_PRESETS, studyDesignSchema, type StudyDesign, type StudyPreset } from '@shared/settings/study'
import { SingleBar } from 'cli-progress'
import { Option, type Command } from 'commander'
import { EXIT, tell } from './output'
import { printRun } from './run-output'
import { onInterrupt, withService } from './session'
import { readSettings, runName, usageError, wholeNumber } from './values'

interface StudyOptions {
  preset?: StudyPreset
  replicates?: number
  seed?: number
  workers?: number
  name?: string
}

function chooseDesign(file: string | undefined, { preset, replicates, seed }: StudyOptions): StudyDesign {
  if (file !== undefined && preset !== undefined)
    throw usageError('Give either a design file or --preset, not both.')
  let design: StudyDesign
  if (preset !== undefined) design = studyDesignSchema.parse(STUDY_PRESETS[preset])
  else if (file !== undefined) design = readSettings(file, 'The design', studyDesignSchema)
  else throw usageError('A study needs a design.', 'Give a JSON file, or --preset paper-table-1.')
  return { ...design, replicates: replicates ?? design.replicates, seed: seed ?? design.seed }
}

/** Follows a study to its end, which Ctrl-C brings forward. */
async function follow(service: Service, started: Promise<StudyRun>): Promise<number> {
  const bar = new SingleBar({
    format: '{bar} {value} of {total} fits{left}',
    stream: process.stderr,
    barsize: 30,
    noTTYOutput: true,
    notTTYSchedule: 5000,
    clearOnComplete: true,
    gracefulExit: false,
    // Otherwise it turns the terminal's wrapping off, and a kill would leave it so.
    linewrap: true,
  })
  const ended = Promise.withResolvers<number>()
  const unsubscribe = service.subscribe((event) => {
    if (event.type !== 'study-progress') return
    const { study, secondsLeft } = event
    started.then(({ id }) => {
      if (study.id !== id) return
      bar.update(study.finished, { left: secondsLeft ? `, ${Math.ceil(secondsLeft)} s left` : '' })
      if (study.status !== 'running') ended.resolve(id)
    }, ended.reject)
  })
  const stopListening = onInterrupt(() => {
    started
      .then(({ id }) => service.call('studies.cancel', { id }))
      .then(({ id }) => ended.resolve(id), ended.reject)
  })
  try {
    bar.start((await started).total, 0, { left: '' })
    return await ended.promise
  } finally {
    bar.stop()
    unsubscribe()
    stopListening()
  }
}

export function addStudy(program: Command): void {
  program
    .command('study')
    .description('simulate and fit many data sets, to see how well τ can be known')
    .argument('[design]', 'a JSON file that describes the study')
    .addOption(new Option('--preset <name>', 'a ready design').choices(Object.keys(STUDY_PRESETS)))
    .option('--replicates <n>', "data sets for each scenario (default: the design's)", wholeNumber(1))
    .option('--seed <n>', "the seed of the random numbers (default: the design's)", wholeNumber(0))
    .option('--workers <n>', 'threads to use; the result does not depend on it', wholeNumber(1))
    .option('--name <name>', 'a name for the run', runName)
    .action((file: string | undefined, _options, command: Command) =>
      withService<StudyOptions>(command, async (service, options) => {
        const { name, workers } = options
        const id = await follow(
          service,
          service.call('studies.start', { design: chooseDesign(file, options), name, workers }),
        )
        const study = await service.call('runs.get', { id })
        printRun(options, study)
        if (study.status === 'done') return
        tell(`The study did not finish. Its work so far is kept as run ${id}.`)
        process.exitCode = study.status === 'failed' ? EXIT.fault : EXIT.cancelled
      }),
    )
}
