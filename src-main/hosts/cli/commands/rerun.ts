import { ANALYSIS_NAMES, type FitRun } from '@shared/runs/fit/schema'
import type { Command } from 'commander'
import { appendToRun } from '../analyses'
import { EXIT, tell } from '../output'
import { printRun } from '../run-output'
import { withService } from '../session'
import { wholeNumber } from '../values'

function agreement({ id, result: before, appVersion }: FitRun, { result: after }: FitRun): string {
  if (before.logLik === after.logLik && before.tau === after.tau)
    return `The log-likelihood and the fitted τ are exactly those of run ${id}.`
  const moved = (key: 'logLik' | 'tau'): string => (after[key] - before[key]).toPrecision(2)
  return `Against run ${id}, from Taufit ${appVersion}, the log-likelihood differs by ${moved('logLik')} and the fitted τ by ${moved('tau')}.`
}

export function addRerun(program: Command): void {
  program
    .command('rerun')
    .description('repeat a stored fit with its own data, settings and seeds, as a new run')
    .argument('<id>', 'a fit from "taufit runs"', wholeNumber(1))
    .action((id: number, _options, command: Command) =>
      withService(command, async (service, options) => {
        const run = await service.call('fits.rerun', { id })
        const original = (await service.call('runs.get', { id })) as FitRun
        for (const name of ANALYSIS_NAMES) {
          if (original[name]) await appendToRun(service, run.id, [name], original[name])
        }
        printRun(options, await service.call('runs.get', { id: run.id }))
        tell(agreement(original, run))
        if (!run.result.converged) process.exitCode ??= EXIT.notConverged
      }),
    )
}
