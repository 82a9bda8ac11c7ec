/** The flags for what the consequences assume. */
import type { Service } from '@main/service'
import { SPR_SHARES, USUAL_ASSUMPTIONS, type Assumptions } from '@shared/settings/assumptions'
import { LIMITS } from '@shared/stock/limits'
import type { Command } from 'commander'
import { numberWithin, wholeNumber } from './values'

export type AssumptionOptions = Partial<Assumptions>

export function addAssumptionOptions(command: Command): Command {
  const { averageYears, recruitYears, spr } = USUAL_ASSUMPTIONS
  const years = wholeNumber(1, LIMITS.years)
  return command
    .option(
      '--average-years <n>',
      `the last years that give M, selectivity and weights (default: ${averageYears})`,
      years,
    )
    .option(
      '--recruit-years <n>',
      `the last years that give future recruits (default: ${recruitYears})`,
      years,
    )
    .option(
      '--spr <x>',
      `the share of SSB per recruit that the reference F leaves (default: ${spr})`,
      numberWithin(SPR_SHARES),
    )
}

export function hasAssumptions({ averageYears, recruitYears, spr }: AssumptionOptions): boolean {
  return (averageYears ?? recruitYears ?? spr) !== undefined
}

/** Undefined if none is given. */
export function givenAssumptions(options: AssumptionOptions): AssumptionOptions | undefined {
  const { averageYears, recruitYears, spr } = options
  return hasAssumptions(options) ? { averageYears, recruitYears, spr } : undefined
}

/** Those that are not given stay as the run has them. */
export async function assume(service: Service, runId: number, options: AssumptionOptions): Promise<void> {
  const assumptions = givenAssumptions(options)
  if (assumptions) await service.call('fits.assume', { target: { runId }, assumptions })
}
