import type { Service } from '@main/service'
import type { CallInput } from '@shared/api'
import { parseWith } from '@shared/parse'
import type { PlanProgress } from '@shared/results/plan'
import {
  planDesignSchema,
  planSettingsSchema,
  type PlanDesign,
  type PlanSettings,
} from '@shared/settings/plan'
import { InputError } from '@shared/stock/messages'
import { InvalidArgumentError, Option, type Command } from 'commander'
import { EXIT, tell } from './output'
import { progressBar } from './progress'
import { printRun } from './run-output'
import { onInterrupt, withService } from './session'
import { isNumber, once, readSettings, runName, usageError, wholeNumber } from './values'

interface PlanOptions extends Partial<PlanSettings> {
  design?: string
  workers?: number
  name?: string
}

function oneNumber(text: string): number {
  if (isNumber(text)) return Number(text)
  throw new InvalidArgumentError('It must be a number.')
}

function numbers(text: string): number[] {
  const parts = text.split(',')
  if (parts.every(isNumber)) return parts.map(Number)
  throw new InvalidArgumentError('It must be numbers split by commas.')
}

function chooseSource(fit: number | undefined, { design }: PlanOptions): number | PlanDesign {
  if (design === undefined) {
    if (fit !== undefined) return fit
    throw usageError(
      'A plan needs a fit or a design.',
      'Give the ID of a fit from "taufit runs", or --design.',
    )
  }
  if (fit !== undefined) throw usageError('Give either the ID of a fit or --design, not both.')
  if (design === 'paper')
    return planDesignSchema.parse({ generator: { kind: design }, model: { preset: design } })
  if (design === 'fished') return planDesignSchema.parse({ generator: { kind: design } })
  return readSettings(design, '--design', planDesignSchema)
}

/** Follows a plan to its end, which Ctrl-C brings forward. */
async function follow(service: Service, input: CallInput<'plans.start'>): Promise<PlanProgress> {
  const bar = progressBar('{bar} {value}%{left}')
  const ended = Promise.withResolvers<PlanProgress>()
  const unsubscribe = service.subscribe((event) => {
    if (event.type !== 'plan-progress') return
    const { status, share, secondsLeft } = event.plan
    if (status !== 'running') ended.resolve(event.plan)
    else
      bar.update(Math.floor(100 * share), { left: secondsLeft ? `, ${Math.ceil(secondsLeft)} s left` : '' })
  })
  const started = service.call('plans.start', input)
  const stopListening = onInterrupt(() => {
    started.then(({ job }) => service.call('plans.cancel', { job })).catch(ended.reject)
  })
  try {
    await started
    bar.start(100, 0, { left: '' })
    return await ended.promise
  } finally {
    bar.stop()
    unsubscribe()
    stopListening()
  }
}

export function addPlan(program: Command): void {
  const usual = planSettingsSchema.parse({})
  const ofFit = (flags: string, help: string): Option => new Option(flags, help).conflicts('design')
  program
    .command('plan')
    .description('find how many more years, surveys or how low a CV it would take to detect a τ')
    .argument('[fit]', 'the ID of a stored fit', wholeNumber(1))
    .option('--design <paper|fished|json|file>', 'plan from a design in place of a fit', once)
    .option('--tau <x>', `the variation to detect (default: ${usual.tau})`, oneNumber)
    .addOption(
      ofFit('--survey <name>', 'the survey that added ones copy (default: the largest)').argParser(once),
    )
    .addOption(
      ofFit(
        '--horizon <n>',
        `the years that added surveys and a lower CV run (default: ${usual.horizon})`,
      ).argParser(wholeNumber(1)),
    )
    .option('--years <list>', `more years to try (default: ${usual.years.join()})`, numbers)
    .option('--surveys <list>', `added surveys to try (default: ${usual.surveys.join()})`, numbers)
    .option('--cv <list>', `multiples of today's CV to try (default: ${usual.cv.join()})`, numbers)
    .option('--replicates <n>', `data sets for each point (default: ${usual.replicates})`, wholeNumber(1))
    .option('--seed <n>', `the seed of the random numbers (default: ${usual.seed})`, wholeNumber(0))
    .option('--workers <n>', 'threads to use; the result does not depend on it', wholeNumber(1))
    .option('--name <name>', 'a name for the run', runName)
    .action((fit: number | undefined, _options, command: Command) =>
      withService<PlanOptions>(command, async (service, options) => {
        const { tau, survey, horizon, years, surveys, cv, replicates, seed, name, workers } = options
        const from = chooseSource(fit, options)
        const settings = parseWith(planSettingsSchema, {
          tau,
          survey,
          horizon,
          years,
          surveys,
          cv,
          replicates,
          seed,
        })
        const { runId, problems } = await follow(service, { from, settings, name, workers })
        if (problems) throw new InputError(problems)
        if (runId !== undefined) {
          printRun(options, await service.call('runs.get', { id: runId }))
          return
        }
        tell('The plan was cancelled, and nothing was stored.')
        process.exitCode = EXIT.cancelled
      }),
    )
}
