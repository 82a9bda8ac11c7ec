import { parseWith } from '@shared/parse'
import {
  planChoicesSchema,
  planDesignSchema,
  planSettingsSchema,
  USUAL_EFFORTS,
  type EFFORT_KEYS,
  type PlanDesign,
  type PlanSettings,
} from '@shared/settings/plan'
import { InvalidArgumentError, Option, type Command } from 'commander'
import { followJob } from '../follow-job'
import { withService } from '../session'
import {
  anyNumber,
  isNumber,
  once,
  readSettings,
  runName,
  usageError,
  wholeNumber,
  workersOption,
} from '../values'

interface PlanOptions extends Partial<PlanSettings> {
  design?: string
  workers?: number
  name?: string
}

function numbers(text: string): number[] {
  const parts = text.split(',')
  if (parts.every(isNumber)) return parts.map(Number)
  throw new InvalidArgumentError('It must be numbers split by commas.')
}

/** No CV is 0, so in a list of them "0,5" is a half. */
const fractions = (text: string): number[] =>
  numbers(text.replace(/(?<=^|[,;\s])0,(?=\d)/g, '0.').replaceAll(';', ','))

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

function byDefault(key: (typeof EFFORT_KEYS)[number]): string {
  return `(default: ${String(USUAL_EFFORTS.cohort[key])}, or ${String(USUAL_EFFORTS['state-space'][key])} from a state-space fit)`
}

export function addPlan(program: Command): void {
  const usual = planSettingsSchema.parse({})
  const ofFit = (flags: string, help: string): Option => new Option(flags, help).conflicts('design')
  program
    .command('plan')
    .description('find how many more years, surveys or how low a CV it would take to detect a τ')
    .argument('[fit]', 'the ID of a stored fit', wholeNumber(1))
    .option('--design <paper|fished|json|file>', 'plan from a design in place of a fit', once)
    .option('--tau <x>', `the variation to detect (default: ${usual.tau})`, anyNumber)
    .addOption(
      ofFit('--survey <name>', 'the survey that added ones copy (default: the largest)').argParser(once),
    )
    .addOption(
      ofFit(
        '--horizon <n>',
        `the years that added surveys and a lower CV run (default: ${usual.horizon})`,
      ).argParser(wholeNumber(1)),
    )
    .option('--years <list>', `more years to try ${byDefault('years')}`, numbers)
    .option('--surveys <list>', `added surveys to try ${byDefault('surveys')}`, numbers)
    .option('--cv <list>', `multiples of today's CV to try ${byDefault('cv')}`, fractions)
    .option('--replicates <n>', `data sets for each point ${byDefault('replicates')}`, wholeNumber(1))
    .option('--seed <n>', `the seed of the random numbers (default: ${usual.seed})`, wholeNumber(0))
    .addOption(workersOption())
    .option('--name <name>', 'a name for the run', runName)
    .action((fit: number | undefined, _options, command: Command) =>
      withService<PlanOptions>(command, async (service, options) => {
        const { tau, survey, horizon, years, surveys, cv, replicates, seed, name, workers } = options
        const from = chooseSource(fit, options)
        const settings = parseWith(planChoicesSchema, {
          tau,
          survey,
          horizon,
          years,
          surveys,
          cv,
          replicates,
          seed,
        })
        await followJob(service, options, {
          noun: 'plan',
          start: () => service.call('plans.start', { from, settings, name, workers }),
          cancel: (job) => service.call('plans.cancel', { job }),
          progressIn: (event) => (event.type === 'plan-progress' ? event.plan : undefined),
        })
      }),
    )
}
