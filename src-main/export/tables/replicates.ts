/** A study's replicates as one long CSV table, made a page at a time because there may be millions. */
import { setImmediate as yieldTurn } from 'node:timers/promises'
import type { StudyRun, Replicate } from '@shared/runs/study/schema'
import { isTauAtBound } from '@shared/settings/model'
import { estimatorNames, estimatorsOf, measures, seriesOf } from '@shared/settings/study-work'
import { gridValues, TRUTH_KEYS, type GridPoint } from '@shared/runs/study/view/scenarios'
import { rowsToCsv } from '@shared/views/table-text'
import { BYTE_ORDER_MARK } from './csv'

const PAGE_ROWS = 10_000

/**
 * Reads up to `limit` replicates in order, starting at number `from`. Series, estimators and replicates all count
 * from 0.
 */
export type ReadPage = (
  cell: { series: number; estimator: number },
  page: { from: number; limit: number },
) => Replicate[]

type ReplicateEstimate = Extract<Replicate, { tau: number }>

function estimateColumns({ design }: StudyRun): [string, (fit: ReplicateEstimate) => number | undefined][] {
  const isCalibrated = estimatorsOf(design).some(({ calibrate }) => calibrate)
  const columns: [string, (fit: ReplicateEstimate) => number | undefined, boolean][] = [
    ['tau', ({ tau }) => tau, true],
    ['at_bound', ({ tau }) => Number(isTauAtBound(tau)), true],
    ['not_identified', ({ unidentified }) => unidentified ?? 0, true],
    ['likelihood_ratio', ({ likelihoodRatio }) => likelihoodRatio, measures(design, 'power')],
    ['p_value', ({ pValue }) => pValue, isCalibrated],
    ['covered', ({ covered }) => covered, measures(design, 'coverage')],
    ['seconds', ({ seconds }) => seconds, measures(design, 'time')],
  ]
  return columns.filter(([, , isMeasured]) => isMeasured).map(([name, read]) => [name, read])
}

const fields = (values: (string | number | null)[]): string => rowsToCsv([values]).trimEnd()

export async function* replicatesCsv(study: StudyRun, read: ReadPage): AsyncGenerator<string> {
  const { design, status } = study
  const keys = TRUTH_KEYS.filter((key) => gridValues(design, key).length > 0)
  const names = estimatorNames(design)
  const estimates = estimateColumns(study)
  // A line above the heading would spoil the table for a script, so every row says that the study is unfinished.
  const unfinished = status === 'done' ? [] : [status]
  const heading = [
    ...unfinished.map(() => 'study_status'),
    ...['scenario', ...keys.map((key) => `true_${key}`), ...(names.length > 0 ? ['estimator'] : [])],
    ...['replicate', ...estimates.map(([name]) => name), 'failure'],
  ]
  yield `${BYTE_ORDER_MARK}${heading.join()}\n`

  const ending = (one: Replicate): string =>
    one.tau === null
      ? fields([...estimates.map(() => null), one.failure])
      : `${estimates
          .map(([, value]) => value(one))
          .map((value) => (Number.isFinite(value) ? value : ''))
          .join()},`

  for (const [series, { truth, isNull }] of seriesOf(design).entries()) {
    const values: GridPoint = truth
    for (const estimator of estimatorsOf(design).keys()) {
      const scenario = [isNull ? 0 : series + 1, ...keys.map((key) => values[key] ?? null)]
      const start = fields([...unfinished, ...scenario, ...names.slice(estimator, estimator + 1)])
      for (let from = 0; ;) {
        const page = read({ series, estimator }, { from, limit: PAGE_ROWS })
        if (page.length === 0) break
        yield page.map((one) => `${start},${one.replicate + 1},${ending(one)}\n`).join('')
        from = page[page.length - 1].replicate + 1
        await yieldTurn()
      }
    }
  }
}
