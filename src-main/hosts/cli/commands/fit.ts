import { ANALYSIS_NAMES } from '@shared/runs/fit/schema'
import { CALIBRATION_REPLICATES, type FitSettings } from '@shared/settings/fit'
import { METHOD_IDS } from '@shared/settings/methods'
import { modelChoicesSchema } from '@shared/settings/model'
import type { Command } from 'commander'
import { appendToRun } from '../analyses'
import { EXIT, tell, tellNotices } from '../output'
import { printRun } from '../run-output'
import { withService } from '../session'
import { addStockOptions, withStock, type StockOptions } from '../stock-options'
import { once, oneOf, positiveNumber, readSettings, runName, usageError, wholeNumber } from '../values'

interface FitFlags extends StockOptions, Pick<FitSettings, 'outer' | 'inner'> {
  name?: string
  model?: string
  innerTolerance?: number
  profile?: boolean
  calibrate?: boolean
  diagnose?: boolean
  seed?: number
  replicates?: number
}

export function addFit(program: Command): void {
  const { min, usual, max } = CALIBRATION_REPLICATES
  addStockOptions(program.command('fit').description('estimate τ for a stock, and keep the run'))
    .optionsGroup('Fitting:')
    .option('--model <json|file>', 'model settings, as in \'{"yearEffects":false}\'', once)
    .option('--name <name>', 'a name for the run', runName)
    .option('--profile', 'add the profile likelihood and its 95% interval')
    .option('--calibrate', 'add a p-value and a 95% interval for τ, calibrated by simulation')
    .option(
      '--replicates <n>',
      `the data sets that --calibrate simulates at each τ (default: ${usual})`,
      wholeNumber(min, max),
    )
    .option('--diagnose', 'add the checks: residuals, retrospective, restarts, a self-test and more')
    .option('--seed <n>', 'the seed of the simulations (default: 1)', wholeNumber(0))
    .option('--outer <id>', 'the outer optimiser: any in "taufit optimise --list"', oneOf(METHOD_IDS), 'bfgs')
    .option('--inner <id>', 'the inner optimiser: any in the same list', oneOf(METHOD_IDS), 'newton')
    .option('--inner-tolerance <x>', 'hold the inner tolerance fixed (default: it tightens)', positiveNumber)
    .action((path: string | undefined, _options, command: Command) =>
      withService<FitFlags>(command, async (service, options) => {
        const { outer, inner, innerTolerance = null, profile = false, name, json } = options
        const asked = { calibration: options.calibrate, checks: options.diagnose }
        const analyses = ANALYSIS_NAMES.filter((analysis) => asked[analysis])
        if (options.seed !== undefined && analyses.length === 0) {
          tell('Note: A fit draws no random numbers, so --seed matters only with --calibrate or --diagnose.')
        }
        if (options.replicates !== undefined && !options.calibrate)
          throw usageError('--replicates needs --calibrate.')
        const model = readSettings(options.model ?? '{}', '--model', modelChoicesSchema)
        const settings = { model, outer, inner, innerTolerance }
        const run = await withStock(service, path, options, (stockId) =>
          service.call('fits.run', { stockId, settings, profile }),
        )
        if (name !== undefined) Object.assign(run, await service.call('runs.update', { id: run.id, name }))
        await appendToRun(service, run.id, analyses, options)
        if (analyses.length > 0) Object.assign(run, await service.call('runs.get', { id: run.id }))
        // The text output shows these itself, so they go to standard error only with --json.
        if (json) {
          tellNotices(run.data.notices)
          for (const { message } of run.result.warnings) tell(`Warning: ${message}`)
        }
        printRun(options, run)
        if (!run.result.converged) process.exitCode ??= EXIT.notConverged
      }),
    )
}
