/** The stock that a command works on: files, a stored stock or an example. */
import { encodeSource, type Service } from '@main/service'
import type { FamilyName } from '@shared/settings/parameters'
import { InputError } from '@shared/stock/messages'
import { Option, type Command } from 'commander'
import { withAnswerFlags } from './answer-flags'
import { addDataOptions, DATA_OPTION_NAMES, readData, type DataOptions } from './data-options'
import { tellNotices } from './output'
import { withStatus } from './status-line'
import { usageError, wholeNumber } from './values'

export interface StockOptions extends DataOptions {
  stock?: number
  example?: string
  /** The state-space model can do with indices that the cohort model drops. */
  family?: FamilyName
}

export function addStockOptions(command: Command): Command {
  return addDataOptions(command)
    .addOption(
      new Option('--stock <id>', 'use a stored stock in place of files')
        .argParser(wholeNumber(1))
        .conflicts([...DATA_OPTION_NAMES, 'example']),
    )
    .addOption(
      new Option('--example <id>', 'use a simulated example: varying-mortality or noisy-surveys').conflicts(
        DATA_OPTION_NAMES,
      ),
    )
}

export async function chooseStock(
  service: Service,
  path: string | undefined,
  options: StockOptions,
): Promise<{ stockId: number; isNew: boolean }> {
  if (path !== undefined && (options.stock ?? options.example) !== undefined) {
    throw usageError('Give either files or a stored stock, not both.')
  }
  if (options.stock !== undefined) return { stockId: options.stock, isNew: false }
  if (options.example !== undefined)
    return { stockId: (await service.call('examples.open', { id: options.example })).id, isNew: false }

  const { files, choices, outcome } = await readData(service, path, options)
  if (outcome.observations === 0 && options.family !== 'state-space') {
    tellNotices(outcome.notices)
    throw usageError('There is no survey index to fit.', 'Add a survey by age with --survey FILE.')
  }
  const earlier = await service.call('stocks.list', {})
  const { id: stockId } = await service.call('stocks.create', { files: files.map(encodeSource), choices })
  return { stockId, isNew: !earlier.some(({ id }) => id === stockId) }
}

export async function discardIfUnused(service: Service, stockId: number): Promise<void> {
  const { total } = await service.call('runs.list', { stockId, limit: 1 })
  if (total === 0) await service.call('stocks.delete', { id: stockId })
}

/**
 * Runs `work` on the chosen stock, storing it first if it comes from files. If the work is then refused, a stock
 * that was stored only for it is deleted again.
 */
export async function withStock<Result>(
  service: Service,
  path: string | undefined,
  options: StockOptions,
  work: (stockId: number) => Promise<Result>,
): Promise<Result> {
  const { stockId, isNew } = await withStatus('Reading the data', () => chooseStock(service, path, options))
  try {
    return await work(stockId)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    if (isNew) await discardIfUnused(service, stockId)
    throw path === undefined
      ? error
      : new InputError(error.problems.map((problem) => withAnswerFlags(problem, path)))
  }
}
