/** `taufit`: reading and fitting a stock from a script. Nothing here touches the store. */
import { checkStock as checkWithSettings } from '@main/engine/inference/checks'
import { fitStock as fitWithSettings, type FitOptions } from '@main/engine/inference/fit-stock'
import { fitConsequences as fitCases } from '@main/engine/inference/consequences'
import { fitRivals as fitLadder } from '@main/engine/inference/rivals'
import { loadStock as loadWithChoices } from '@main/formats'
import { parseWith } from '@shared/parse'
import type { Checks, CohortChecks, StateSpaceChecks } from '@shared/results/checks'
import {
  consequencesOf as withAssumptions,
  type ConsequenceFits,
  type Consequences,
} from '@shared/results/consequences'
import { leadingRival, type Rung } from '@shared/results/rivals'
import { rivalsSentence } from '@shared/runs/fit/view/state-space/rivals-words'
import { assumptionsSchema, USUAL_ASSUMPTIONS, type Assumptions } from '@shared/settings/assumptions'
import type { CohortResult, FitResult as AnyResult, StateSpaceResult } from '@shared/results/fit'
import { verdictOf, type Verdict } from '@shared/results/verdict'
import { z } from '@shared/schema'
import type { CohortChoices } from '@shared/settings/cohort'
import { fitSettingsSchema, PEELS, type FitChoices as AnyChoices } from '@shared/settings/fit'
import type { StateSpaceChoices } from '@shared/settings/state-space/settings'
import type { Structure, StructureChoices } from '@shared/settings/state-space/structure'
import { loadChoicesSchema, type LoadChoices, type LoadOutcome, type SourceFile } from '@shared/stock/loading'
import type { Stock } from '@shared/stock/stock'

export { readPaths } from '@main/formats'
export { InputError } from '@shared/stock/messages'
export { readSamConfiguration } from '@shared/settings/state-space/read-sam'
export { writeSamConfiguration } from '@shared/settings/state-space/write-sam'
export { rungChoices } from '@shared/settings/state-space/rungs'
export * from './optimise'
export type { CohortChecks, StateSpaceChecks }
export type { Assumptions, ConsequenceFits, Consequences, Rung }
export type { FitOptions, LoadChoices, LoadOutcome, SourceFile, Stock, Structure, StructureChoices, Verdict }

/** These two are the cohort model's, which is fitted unless another family is named. */
export type FitChoices = Omit<AnyChoices, 'model'> & { model?: CohortChoices }
export type FitResult = CohortResult
export type StateSpaceFitChoices = Omit<AnyChoices, 'model'> & { model: StateSpaceChoices }
export type StateSpaceFitResult = StateSpaceResult

type Judged<Result> = Result & { verdict: Verdict }

/** Reads files as a stock. If they are faulty or ambiguous, `stock` is null and `problems` says why. */
export async function loadStock(files: SourceFile[], choices: LoadChoices = {}): Promise<LoadOutcome> {
  return loadWithChoices(files, parseWith(loadChoicesSchema, choices))
}

/** Throws an InputError for settings that are not valid, or data that cannot be fitted. */
export function fitStock(
  stock: Stock,
  settings: StateSpaceFitChoices,
  options?: FitOptions,
): Judged<StateSpaceFitResult>
// Last, so that ReturnType and Parameters of fitStock are the cohort model's.
export function fitStock(stock: Stock, settings?: FitChoices, options?: FitOptions): Judged<FitResult>
export function fitStock(
  stock: Stock,
  settings: AnyChoices = {},
  options: FitOptions = {},
): Judged<AnyResult> {
  const result = fitWithSettings(stock, parseWith(fitSettingsSchema, settings), options)
  return { ...result, verdict: verdictOf({ result }) }
}

const checkOptionsSchema = z.strictObject({ seed: z.int().min(0).default(1) })

/** Fits the stock and runs its checks, on the calling thread. It throws as `fitStock` does. */
export function checkStock(
  stock: Stock,
  settings: StateSpaceFitChoices,
  options?: { seed?: number },
): StateSpaceChecks
export function checkStock(stock: Stock, settings?: FitChoices, options?: { seed?: number }): CohortChecks
export function checkStock(stock: Stock, settings: AnyChoices = {}, options = {}): Checks {
  return checkWithSettings(
    stock,
    parseWith(fitSettingsSchema, settings),
    parseWith(checkOptionsSchema, options),
  )
}

/** Fits the ladder of rivals to a fit of this stock. Its sentence rests on the textbook test. */
export function fitRivals(
  stock: Stock,
  fit: StateSpaceFitResult,
): { rungs: Rung[]; leadingRival?: string; sentence?: string } {
  const settings = { model: fit.model }
  const whole = { settings, result: fit, rivals: fitLadder(stock, settings) }
  return { ...whole.rivals, leadingRival: leadingRival(whole), sentence: rivalsSentence(whole) }
}

/** The slow part of the consequences: three fits, each with its peels. */
export function fitConsequences(
  stock: Stock,
  fit: StateSpaceFitResult,
  options: { peels?: number } = {},
): ConsequenceFits {
  const schema = z.strictObject({ peels: z.int().min(PEELS.min).max(PEELS.max).optional() })
  return fitCases(stock, { model: fit.model }, parseWith(schema, options))
}

/** The quick part: the reference F and the forecast. */
export function consequencesOf(fits: ConsequenceFits, assumptions: Partial<Assumptions> = {}): Consequences {
  return withAssumptions(fits, parseWith(assumptionsSchema, { ...USUAL_ASSUMPTIONS, ...assumptions }))
}
