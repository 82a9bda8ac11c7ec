import type { Service } from '@main/service'
import type { CallInput } from '@shared/api'
import { ADDITION_NAMES, type FitRun } from '@shared/results/runs'
import { INNER_METHODS, OUTER_METHODS, type FitSettings } from '@shared/settings/fit'
import { modelChoicesSchema } from '@shared/settings/model'
import { InputError } from '@shared/stock/messages'
import { Option, type Command } from 'commander'
import { appendToRun } from './additions'
import { addDataOptions, DATA_OPTION_NAMES, readData, type DataOptions } from './data-options'
import { EXIT, tell, tellNotices } from './output'
import { printRun } from './run-output'
import { withService } from './session'
import { once, oneOf, positiveNumber, readSettings, runName, usageError, wholeNumber } from './values'

interface FitOptions extends DataOptions, Pick<FitSettings, 'outer' | 'inner'> {
  name?: string
  model?: string
  innerTolerance?: number
  profile?: boolean
  calibrate?: boolean
  diagnose?: boolean
  seed?: number
  stock?: number
  example?: string
}

async function chooseStock(
  service: Service,
  path: string | undefined,
  options: FitOptions,
): Promise<{ stockId: number; isNew: boolean }> {
  if (path !== undefined && (options.stock ?? options.example) !== undefined) {
    throw usageError('Give either files or a stored stock, not both.')
  }
  if (options.stock !== undefined) return { stockId: options.stock, isNew: false }
  if (options.example !== undefined)
    return { stockId: (await service.call('examples.open', { id: options.example })).id, isNew: false }

  const { files, choices, outcome } = await readData(service, path, options)
  if (outcome.observations === 0) {
    tellNotices(outcome.notices)
    throw usageError('There is no survey index to fit.', 'Add a survey by age with --survey FILE.')
  }
  const encoded = files.map(({ name, bytes }) => ({ name, base64: Buffer.from(bytes).toString('base64') }))
  const earlier = await service.call('stocks.list', {})
  const { id: stockId } = await service.call('stocks.create', { files: encoded, choices })
  return { stockId, isNew: !earlier.some(({ id }) => id === stockId) }
}

/** A stock that was stored only for a fit that is then refused must not stay behind. */
async function fitOrWithdraw(
  service: Service,
  input: CallInput<'fits.run'>,
  isNew: boolean,
): Promise<FitRun> {
  try {
    return await service.call('fits.run', input)
  } catch (error) {
    const { stockId } = input

    if (
      error instanceof InputError &&
      isNew &&
      (await service.call('runs.list', { stockId, limit: 1 })).total === 0
    ) {
      await service.call('stocks.delete', { id: stockId })
    }
    throw error
  }
}

export function addFit(program: Command): void {
  addDataOptions(program.command('fit').description('estimate τ for a stock, and keep the run'))
    .addOption(
      new Option('--stock <id>', 'fit a stored stock in place of files')
        .argParser(wholeNumber(1))
        .conflicts([...DATA_OPTION_NAMES, 'example']),
    )
    .addOption(
      new Option('--example <id>', 'fit a simulated example: varying-mortality or noisy-surveys').conflicts(
        DATA_OPTION_NAMES,
      ),
    )
    .optionsGroup('Fitting:')
    .option('--model <json|file>', 'model settings, as in \'{"yearEffects":false}\'', once)
    .option('--name <name>', 'a name for the run', runName)
    .option('--profile', 'add the profile likelihood and its 95% interval')
    .option('--calibrate', 'add a p-value and a 95% interval for τ, calibrated by simulation')
    .option('--diagnose', 'add the checks: residuals, retrospective, restarts, a self-test and more')
    .option('--seed <n>', 'the seed of the simulations (default: 1)', wholeNumber(0))
    .option(
      '--outer <id>',
      'the outer optimiser: any in "taufit optimise --list"',
      oneOf(OUTER_METHODS),
      'bfgs',
    )
    .option(
      '--inner <id>',
      'the inner optimiser: any that uses a gradient',
      oneOf(INNER_METHODS, 'It must be a method that uses a gradient'),
      'newton',
    )
    .option('--inner-tolerance <x>', 'hold the inner tolerance fixed (default: it tightens)', positiveNumber)
    .action((path: string | undefined, _options, command: Command) =>
      withService<FitOptions>(command, async (service, options) => {
        const { outer, inner, innerTolerance = null, profile = false, name, json } = options
        const asked = { calibration: options.calibrate, checks: options.diagnose }
        const additions = ADDITION_NAMES.filter((addition) => asked[addition])
        if (options.seed !== undefined && additions.length === 0) {
          throw usageError('A fit draws no random numbers, so --seed needs --calibrate or --diagnose.')
        }
        const model = readSettings(options.model ?? '{}', '--model', modelChoicesSchema)
        const { stockId, isNew } = await chooseStock(service, path, options)
        const settings = { model, outer, inner, innerTolerance }
        const run = await fitOrWithdraw(service, { stockId, settings, profile }, isNew)
        if (name !== undefined) Object.assign(run, await service.call('runs.update', { id: run.id, name }))
        await appendToRun(service, run.id, additions, options.seed)
        if (additions.length > 0) Object.assign(run, await service.call('runs.get', { id: run.id }))
        // The readable result holds these itself.
        if (json) {
          tellNotices(run.data.notices)
          for (const { message } of run.result.warnings) tell(`Warning: ${message}`)
        }
        printRun(options, run)
        if (!run.result.converged) process.exitCode ??= EXIT.notConverged
      }),
    )
}
