import { MAX_COMPARED } from '@shared/api'
import { aicStandings, type AicStanding } from '@shared/results/aic'
import type { FitRun } from '@shared/runs/fit/schema'
import { runTraits, type Run } from '@shared/runs'
import { compareView, byKind } from '@shared/runs/compare'
import type { Command } from 'commander'
import { printNarrow } from '../output'
import { BY_STOCK_HELP, EXTENSIONS, writeReport } from './report'
import { withService } from '../session'
import { runIds, usageError } from '../values'

function fitJson(
  { result, calibration, verdict }: FitRun,
  { aic, deltaAic, group, reason }: AicStanding,
): object {
  const { tau, tauAtBound, tauFixed, profile95, converged, identified, warnings } = result
  const { logLik, observations, parameterCount } = result
  return {
    verdict,
    ...{ tau, tauAtBound, tauFixed, profile95, calibrated: calibration, converged, identified, warnings },
    ...{ logLik, observations, parameterCount, aic, deltaAic, aicGroup: group, noAicReason: reason },
  }
}

function comparisonJson(runs: Run[]): object {
  const fits = runs.filter((run) => run.kind === 'fit')
  const standings = aicStandings(fits)
  return {
    runs: runs.map((run) => {
      const { id, kind, status, name } = run
      return { id, kind, status, name, ...(run.kind === 'fit' && fitJson(run, standings[fits.indexOf(run)])) }
    }),
    differences: byKind(runs).flatMap((alike) =>
      runTraits(alike)
        .filter(({ differs }) => differs)
        .map(({ label, values }) => ({ label, runs: alike.map(({ id }) => id), values })),
    ),
  }
}

export function addCompare(program: Command): void {
  program
    .command('compare')
    .description('show runs side by side, with their differences and, where it is valid, AIC')
    .argument('<ids...>', `2 to ${MAX_COMPARED} runs`, runIds)
    .option('--by-stock', BY_STOCK_HELP)
    .option('--out <file>', `also write the comparison as a report: ${EXTENSIONS}`)
    .action((ids: number[], _options, command: Command) =>
      withService<{ out?: string; byStock?: boolean }>(command, async (service, options) => {
        if (options.byStock) {
          const view = await service.call('batches.view', { ids })
          if (options.out !== undefined) await writeReport(service, ids, options.out, options)
          printNarrow(options, { stocks: await service.call('batches.rows', { ids }) }, () => view)
          return
        }
        if (ids.length < 2 || ids.length > MAX_COMPARED)
          throw usageError(`Give from 2 to ${MAX_COMPARED} runs to compare.`)
        const runs = await service.call('runs.compare', { ids })
        if (options.out !== undefined) await writeReport(service, ids, options.out, options)
        printNarrow(options, comparisonJson(runs), () => compareView(runs))
      }),
    )
}
