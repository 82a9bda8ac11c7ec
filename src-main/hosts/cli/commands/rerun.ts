import { extent, listed, significant } from '@shared/numbers'
import type { YearEstimate } from '@shared/results/fit'
import { ANALYSIS_NAMES, type FitRun } from '@shared/runs/fit/schema'
import { hasNoDeviations } from '@shared/runs/fit/view/verdict'
import type { Command } from 'commander'
import { appendToRun } from '../analyses'
import { EXIT, tell } from '../output'
import { printRun } from '../run-output'
import { withService } from '../session'
import { wholeNumber, workersOption } from '../values'

const SERIES_WORDS = { ssb: 'SSB', meanF: 'mean F', recruits: 'recruits' }

/** The largest change in any year, as a share. Undefined for a series that the fit lacks. */
function largestChange(before: YearEstimate[] | undefined, after: YearEstimate[] = []): number | undefined {
  const estimates = new Map(after.map(({ year, estimate }) => [year, estimate]))
  return (
    before &&
    extent(before.map(({ year, estimate }) => Math.abs((estimates.get(year) ?? NaN) / estimate - 1)))[1]
  )
}

function agreement({ id, result: before, appVersion }: FitRun, { result: after }: FitRun): string {
  const series = (['ssb', 'meanF', 'recruits'] as const).flatMap((key) => {
    const change = largestChange(before[key], after[key])
    return change === undefined ? [] : { words: SERIES_WORDS[key], change }
  })
  const hasTau = !hasNoDeviations(before)
  if (
    before.logLik === after.logLik &&
    before.tau === after.tau &&
    series.every(({ change }) => change === 0)
  ) {
    const same = [
      'The log-likelihood',
      ...(hasTau ? ['the fitted τ'] : []),
      ...series.map(({ words }) => words),
    ]
    return `${listed(same)} are exactly those of run ${id}.`
  }
  const moved = (key: 'logLik' | 'tau'): string => (after[key] - before[key]).toPrecision(2)
  const changes = [
    `the log-likelihood differs by ${moved('logLik')}`,
    ...(hasTau ? [`the fitted τ by ${moved('tau')}`] : []),
    ...series.map(({ words, change }) => `${words} by up to ${significant(100 * change, 2)}%`),
  ]
  return `Against run ${id}, from Taufit ${appVersion}, ${listed(changes)}.`
}

export function addRerun(program: Command): void {
  program
    .command('rerun')
    .description('repeat a stored fit with its own data, settings and seeds, as a new run')
    .argument('<id>', 'a fit from "taufit runs"', wholeNumber(1))
    .addOption(workersOption())
    .action((id: number, _options, command: Command) =>
      withService<{ workers?: number }>(command, async (service, options) => {
        const run = await service.call('fits.rerun', { id })
        const original = (await service.call('runs.get', { id })) as FitRun
        for (const name of ANALYSIS_NAMES) {
          if (original[name])
            await appendToRun(service, run.id, [name], { workers: options.workers, ...original[name] })
        }
        printRun(options, await service.call('runs.get', { id: run.id }))
        tell(agreement(original, run))
        if (!run.result.converged) process.exitCode ??= EXIT.notConverged
      }),
    )
}
