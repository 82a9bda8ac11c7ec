/** `taufit`: reading and fitting a stock from a script. Nothing here touches the store. */
import { fitStock as fitWithSettings, type FitOptions } from '@main/engine/inference/fit-stock'
import { loadStock as loadWithChoices } from '@main/formats'
import { parseWith } from '@shared/parse'
import type { FitResult } from '@shared/results/fit'
import { verdictOf, type Verdict } from '@shared/results/verdict'
import { fitSettingsSchema, type FitChoices } from '@shared/settings/fit'
import { loadChoicesSchema, type LoadChoices, type LoadOutcome, type SourceFile } from '@shared/stock/loading'
import type { Stock } from '@shared/stock/stock'

export { readPaths } from '@main/formats'
export { InputError } from '@shared/stock/messages'
export * from './optimise'
export type { FitChoices, FitOptions, FitResult, LoadChoices, LoadOutcome, SourceFile, Stock, Verdict }

/** Reads files as a stock. If they are faulty or ambiguous, `stock` is null and `problems` says why. */
export async function loadStock(files: SourceFile[], choices: LoadChoices = {}): Promise<LoadOutcome> {
  return loadWithChoices(files, parseWith(loadChoicesSchema, choices))
}

/** Throws an InputError for settings that are not valid, or data that cannot be fitted. */
export function fitStock(
  stock: Stock,
  settings: FitChoices = {},
  options: FitOptions = {},
): FitResult & { verdict: Verdict } {
  const result = fitWithSettings(stock, parseWith(fitSettingsSchema, settings), options)
  return { ...result, verdict: verdictOf({ result }) }
}
