import type { Service } from '@main/service'
import { noticesOf } from '@shared/runs/fit/notices'
import { ANALYSIS_NAMES, type AnalysisName } from '@shared/runs/fit/schema'
import { CALIBRATION_REPLICATES, LEVELS, PEELS, type FitSettings } from '@shared/settings/fit'
import { METHOD_IDS } from '@shared/settings/methods'
import type { ModelChoices } from '@shared/settings/model'
import { savedModel } from '@shared/settings/state-space/settings'
import type { Command } from 'commander'
import { appendToRun } from '../analyses'
import { addAssumptionOptions, assume, hasAssumptions, type AssumptionOptions } from '../assumption-options'
import { addModelOptions, readModel, withConfiguration, type ModelOptions } from '../model-options'
import { EXIT, tell, tellNotices } from '../output'
import { printRun } from '../run-output'
import { withService } from '../session'
import { addStockOptions, withStock, type StockOptions } from '../stock-options'
import {
  numberWithin,
  oneOf,
  positiveNumber,
  runName,
  usageError,
  wholeNumber,
  workersOption,
} from '../values'

export interface FitFlags
  extends StockOptions, AssumptionOptions, ModelOptions, Pick<FitSettings, 'outer' | 'inner'> {
  name?: string
  innerTolerance?: number
  profile?: boolean
  rivals?: boolean
  consequences?: boolean
  calibrate?: boolean
  diagnose?: boolean
  peels?: number
  level?: number
  seed?: number
  replicates?: number
  workers?: number
}

/** What the flags ask for, of any stock. */
export interface FitPlan {
  settings: FitSettings
  analyses: AnalysisName[]
  /** The model of `settings`, with any `--config` read for this stock. */
  modelFor: (service: Service, stockId: number) => Promise<ModelChoices>
}

/** The flags that `fit` and `batch` share. */
export function addFitOptions(fit: Command): Command {
  const { min, usual, max } = CALIBRATION_REPLICATES
  addModelOptions(fit.optionsGroup('Fitting:'))
    .option('--name <name>', 'a name for the run', runName)
    .option('--profile', 'add the profile likelihood and its 95% interval')
    .option('--calibrate', 'add a p-value and a 95% interval for τ, calibrated by simulation')
    .option(
      '--replicates <n>',
      `the data sets that --calibrate simulates at each τ (default: ${usual}; state-space, half that)`,
      wholeNumber(min, max),
    )
    .option('--level <x>', 'add intervals for τ at this confidence level, as in 0.9', numberWithin(LEVELS))
    .option('--diagnose', 'add the checks: residuals, retrospective, restarts, a self-test and more')
    .option(
      '--peels <n>',
      `the years that a retrospective takes off (default: ${PEELS.usual.cohort}; state-space, ${PEELS.usual['state-space']})`,
      wholeNumber(PEELS.min, PEELS.max),
    )
    .option('--seed <n>', 'the seed of the simulations (default: 1)', wholeNumber(0))
    .option('--outer <id>', 'the outer optimiser: any in "taufit optimise --list"', oneOf(METHOD_IDS), 'bfgs')
    .option('--inner <id>', 'the inner optimiser: any in the same list', oneOf(METHOD_IDS), 'newton')
    .option('--inner-tolerance <x>', 'hold the inner tolerance fixed (default: it tightens)', positiveNumber)
    .optionsGroup('For the state-space model:')
    .option('--rivals', 'add what else could pose as varying mortality')
    .option('--consequences', 'add what varying mortality does to SSB, a reference F and next year’s catch')
  return addAssumptionOptions(fit)
}

/** Refuses what cannot be done with any stock, so that a mistake costs no wait. */
export function readFitFlags(options: Omit<FitFlags, keyof StockOptions> & ModelOptions): FitPlan {
  const { outer, inner, innerTolerance = null, level, peels, config } = options
  const asked = {
    rivals: options.rivals,
    consequences: options.consequences,
    calibration: options.calibrate,
    checks: options.diagnose,
  }
  const analyses = ANALYSIS_NAMES.filter((analysis) => asked[analysis])
  if (options.seed !== undefined && !options.calibrate && !options.diagnose) {
    tell('Note: A fit draws no random numbers, so --seed matters only with --calibrate or --diagnose.')
  }
  if (options.replicates !== undefined && !options.calibrate)
    throw usageError('--replicates needs --calibrate.')
  if (peels !== undefined && !options.diagnose && !options.consequences)
    throw usageError('--peels needs --diagnose or --consequences.')
  if (hasAssumptions(options) && !options.consequences)
    throw usageError('--average-years, --recruit-years and --spr need --consequences.')
  const chosen = readModel(options)
  const { family } = chosen
  if ((options.rivals ?? options.consequences) && family !== 'state-space')
    throw usageError(
      '--rivals and --consequences are for the state-space model.',
      'Add --family state-space.',
    )
  return {
    settings: {
      model: chosen,
      outer,
      inner,
      innerTolerance,
      ...(level !== undefined && { level }),
      ...(peels && { peels }),
    },
    analyses,
    modelFor: async (service, id) =>
      config === undefined
        ? chosen
        : withConfiguration(service, chosen, config, (await service.call('stocks.get', { id })).stock),
  }
}

/** A fit that was saved in R brings its model, unless a flag asks for more. */
async function asSaved(service: Service, id: number, model: ModelChoices): Promise<ModelChoices> {
  if (model.family !== 'state-space') return model
  const { savedFit } = (await service.call('stocks.get', { id })).stock
  if (!savedFit) return model
  tell(
    'Note: This is a saved SAM fit, so it is repeated as it stands. To test whether mortality varies, add --model {} or --calibrate.',
  )
  return { ...model, ...savedModel(savedFit) }
}

export function addFit(program: Command): void {
  const fit = addStockOptions(program.command('fit').description('estimate τ for a stock, and keep the run'))
  addFitOptions(fit.addOption(workersOption())).action(
    (path: string | undefined, _options, command: Command) =>
      withService<FitFlags>(command, async (service, options) => {
        const { profile = false, name, json } = options
        const { settings, analyses, modelFor } = readFitFlags(options)
        const { family } = settings.model
        service.expectFit()
        const run = await withStock(service, path, { ...options, family }, async (stockId) => {
          const chosen = await modelFor(service, stockId)
          const isBare =
            options.model === undefined && options.config === undefined && !profile && analyses.length === 0
          const model = isBare ? await asSaved(service, stockId, chosen) : chosen
          return service.call('fits.run', { stockId, settings: { ...settings, model }, profile })
        })
        if (name !== undefined) Object.assign(run, await service.call('runs.update', { id: run.id, name }))
        await assume(service, run.id, options)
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
