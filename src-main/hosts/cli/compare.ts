import { extname } from 'node:path'
import { MOST_COMPARED } from '@shared/api'
import { aicStandings } from '@shared/results/aic'
import type { Run } from '@shared/results/runs'
import { compareView } from '@shared/views/compare'
import { fitTraits, studyTraits } from '@shared/views/compare-differences'
import type { Command } from 'commander'
import { print } from './output'
import { withService } from './session'
import { usageError, wholeNumber } from './values'
import { writeFiles } from './write-files'

function comparisonJson(runs: Run[]): object {
  const fits = runs.filter((run) => run.kind === 'fit')
  const studies = runs.filter((run) => run.kind === 'study')
  const standings = aicStandings(fits)
  const differences = (ids: Run[], traits: ReturnType<typeof fitTraits>): object[] =>
    traits
      .filter(({ differs }) => differs)
      .map(({ label, values }) => ({ label, runs: ids.map(({ id }) => id), values }))
  return {
    runs: runs.map((run) => {
      const { id, kind, status, name } = run
      if (run.kind !== 'fit') return { id, kind, status, name }
      const {
        tau,
        tauAtBound,
        tauFixed,
        logLik,
        observations,
        parameterCount,
        converged,
        identified,
        warnings,
      } = run.result
      const { aic, deltaAic, group: aicGroup, reason: noAicReason } = standings[fits.indexOf(run)]
      const estimate = { tau, tauAtBound, tauFixed, converged, identified, warnings }
      const ranking = { logLik, observations, parameterCount, aic, deltaAic, aicGroup, noAicReason }
      return { id, kind, status, name, ...estimate, ...ranking }
    }),
    differences: [...differences(fits, fitTraits(fits)), ...differences(studies, studyTraits(studies))],
  }
}

export function addCompare(program: Command): void {
  program
    .command('compare')
    .description('show runs side by side, with their differences and, where it is valid, AIC')
    .argument('<ids...>', `2 to ${MOST_COMPARED} runs`, (text, earlier: number[] | undefined) => [
      ...(earlier ?? []),
      wholeNumber(1)(text),
    ])
    .option('--out <file>', 'also write the comparison as a report: .html')
    .action((ids: number[], _options, command: Command) =>
      withService<{ out?: string }>(command, async (service, options) => {
        const { out, store } = options
        if (ids.length < 2 || ids.length > MOST_COMPARED)
          throw usageError(`Give from 2 to ${MOST_COMPARED} runs to compare.`)
        if (out !== undefined && extname(out).toLowerCase() !== '.html')
          throw usageError('--out must end in .html.')
        const runs = await service.call('runs.compare', { ids })
        if (out !== undefined) {
          const { base64 } = await service.call('reports.compare', { ids, format: 'html' })
          writeFiles([{ name: out, bytes: Buffer.from(base64, 'base64') }], { store })
        }
        print(options, comparisonJson(runs), () => compareView(runs))
      }),
    )
}
