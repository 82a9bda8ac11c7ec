/** The half of `taufit optimise` that compares methods, and stores the comparison as a run. */
import type { CallInput } from '@shared/api'
import { parseWith } from '@shared/parse'
import { METHOD_IDS } from '@shared/settings/methods'
import {
  MAX_TRIALS,
  PROBLEM_SETS,
  benchmarkSettingsSchema,
  type LikelihoodSettings,
} from '@shared/settings/benchmark'
import type { Command } from 'commander'
import { DATA_OPTION_NAMES } from '../data-options'
import { followJob } from '../follow-job'
import { addModelOptions, readModel, withConfiguration, type ModelOptions } from '../model-options'
import { withService } from '../session'
import { addStockOptions, withStock, type StockOptions } from '../stock-options'
import { oneOf, positiveNumber, runName, usageError, wholeNumber } from '../values'

interface BenchmarkOptions extends StockOptions, ModelOptions, Partial<Omit<LikelihoodSettings, 'model'>> {
  method?: string
  problem?: string
  n?: number
  noise?: boolean
  trials?: number
  tolerance?: number
  differences?: boolean
  mostEvaluations?: number
  mostSeconds?: number
  seed?: number
  workers?: number
  name?: string
}

const OF_BENCHMARKS = ['trials', 'tolerance', 'differences', 'mostSeconds', 'workers', 'name']
const OF_STOCKS = [
  ...DATA_OPTION_NAMES,
  'stock',
  'example',
  'family',
  'model',
  'config',
  'ignoreUnsupported',
  'inner',
  'innerTolerance',
]
const OF_TEST_PROBLEMS = ['problem', 'n', 'noise']
const OF_SINGLE_RUNS = ['target', 'stepScale', 'gradientTolerance', 'lineSearch']

const LIST_THEM = 'List them with "taufit optimise --list".'

const listOf = (text = ''): string[] => text.split(',').map((id) => id.trim())

/** The flag of the first of these options that was given. */
function givenOf(command: Command, names: string[]): string | undefined {
  const isGiven = (name: string): boolean =>
    names.includes(name) && command.getOptionValue(name) !== undefined
  return command.options.find((option) => isGiven(option.attributeName()))?.long
}

export function addBenchmarkOptions(command: Command): Command {
  const usual = benchmarkSettingsSchema.parse({ methods: ['bfgs'] })
  command
    .optionsGroup('Comparing (also asked for by several methods or problems, or by a stock):')
    .option(
      '--trials <n>',
      `first steps for each method (default: ${usual.trials})`,
      wholeNumber(1, MAX_TRIALS),
    )
    .option('--tolerance <x>', 'how near the minimum counts as solved', positiveNumber)
    .option('--differences', 'take gradients by differences of values')
    .option(
      '--most-seconds <x>',
      `the time limit of each run (default: ${usual.mostSeconds})`,
      positiveNumber,
    )
    .option('--workers <n>', 'threads to use', wholeNumber(1))
    .option('--name <name>', 'a name for the run', runName)
  return addModelOptions(addStockOptions(command))
    .option('--inner <id>', 'the inner optimiser (default: newton)', oneOf(METHOD_IDS))
    .option('--inner-tolerance <x>', 'loosen the inner search, which makes the values noisy', positiveNumber)
}

export function isBenchmark(path: string | undefined, command: Command): boolean {
  const { method, problem = '' } = command.opts<BenchmarkOptions>()
  const isMany = listOf(method).length > 1 || listOf(problem).length > 1 || PROBLEM_SETS.has(problem)
  return isMany || (path ?? givenOf(command, [...OF_BENCHMARKS, ...OF_STOCKS])) !== undefined
}

export async function benchmark(path: string | undefined, command: Command): Promise<void> {
  const [single, ofTests] = [givenOf(command, OF_SINGLE_RUNS), givenOf(command, OF_TEST_PROBLEMS)]
  const ofStock = path ?? givenOf(command, OF_STOCKS)
  if (single !== undefined) throw usageError(`${single} is for a single run, and this is a comparison.`)
  if (ofTests !== undefined && ofStock !== undefined)
    throw usageError(
      `${ofTests} is for a test problem, and ${ofStock} is for a stock.`,
      'Give one or the other.',
    )

  await withService<BenchmarkOptions>(command, (service, options) => {
    const { method, problem, n, noise, inner, innerTolerance, name, workers } = options
    if (method === undefined || (problem ?? ofStock) === undefined)
      throw usageError('Give --method, and --problem or a stock.', LIST_THEM)
    const unknown = listOf(method).find((id) => !METHOD_IDS.some((known) => known === id))
    if (unknown !== undefined) throw usageError(`There is no method "${unknown}".`, LIST_THEM)
    const { trials, tolerance, differences, mostEvaluations, mostSeconds, seed } = options
    const chosen = {
      methods: listOf(method),
      trials,
      tolerance,
      differences,
      mostEvaluations,
      mostSeconds,
      seed,
    }
    const settings = parseWith(benchmarkSettingsSchema, chosen)
    const run = (on: CallInput<'races.start'>['on']): Promise<void> =>
      followJob(service, options, {
        noun: 'comparison',
        start: () => service.call('races.start', { on, settings, name, workers }),
        cancel: (job) => service.call('races.cancel', { job }),
        progressIn: (event) => (event.type === 'race-progress' ? event.race : undefined),
      })
    if (problem !== undefined) return run({ problems: listOf(problem), n, noise })
    const given = readModel(options)
    return withStock(service, path, { ...options, family: given.family }, async (stockId) => {
      const { stock } = await service.call('stocks.get', { id: stockId })
      const model =
        options.config === undefined ? given : await withConfiguration(service, given, options.config, stock)
      return run({ stockId, model, inner, innerTolerance })
    })
  })
}
