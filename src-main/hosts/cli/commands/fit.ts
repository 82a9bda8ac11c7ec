import { noticesOf } from '@shared/runs/fit/notices'
import { ANALYSIS_NAMES } from '@shared/runs/fit/schema'
import { CALIBRATION_REPLICATES, type FitSettings } from '@shared/settings/fit'
import { METHOD_IDS } from '@shared/settings/methods'
import type { Command } from 'commander'
import { appendToRun } from '../analyses'
import { addModelOptions, readModel, withConfiguration, type ModelOptions } from '../model-options'
import { EXIT, tell, tellNotices } from '../output'
import { printRun } from '../run-output'
import { withService } from '../session'
import { addStockOptions, withStock, type StockOptions } from '../stock-options'
import { oneOf, positiveNumber, runName, usageError, wholeNumber } from '../values'

interface FitFlags extends StockOptions, ModelOptions, Pick<FitSettings, 'outer' | 'inner'> {
  name?: string
  innerTolerance?: number
  profile?: boolean
  calibrate?: boolean
  diagnose?: boolean
  seed?: number
  replicates?: number
}

export function addFit(program: Command): void {
  const { min, usual, max } = CALIBRATION_REPLICATES
  const fit = addStockOptions(program.command('fit').description('estimate τ for a stock, and keep the run'))
  addModelOptions(fit.optionsGroup('Fitting:'))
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
        const chosen = readModel(options)
        const { family } = chosen
        if (family === 'state-space' && analyses.length > 0)
          throw usageError(
            '--calibrate and --diagnose are for the cohort model only.',
            'A state-space fit has the textbook test of τ, and --profile adds its interval.',
          )
        const run = await withStock(service, path, { ...options, family }, async (stockId) => {
          const model =
            options.config === undefined
              ? chosen
              : withConfiguration(
                  chosen,
                  options.config,
                  (await service.call('stocks.get', { id: stockId })).stock,
                )
          return service.call('fits.run', {
            stockId,
            settings: { model, outer, inner, innerTolerance },
            profile,
          })
        })
        if (name !== undefined) Object.assign(run, await service.call('runs.update', { id: run.id, name }))
        await appendToRun(service, run.id, analyses, options)
        if (analyses.length > 0) Object.assign(run, await service.call('runs.get', { id: run.id }))
        // The text output shows these itself, so they go to standard error only with --json.
        if (json) {
          tellNotices(noticesOf(run))
          for (const { message } of run.result.warnings) tell(`Warning: ${message}`)
        }
        printRun(options, run)
        if (!run.result.converged) process.exitCode ??= EXIT.notConverged
      }),
    )
}
