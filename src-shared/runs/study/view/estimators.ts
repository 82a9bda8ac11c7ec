/** Estimators side by side on the same data sets, with their times. */
import type { StudyRun, Replicate } from '../schema'
import { estimatorNames, measures } from '../../../settings/study-work'
import { paragraph, section } from '../../../views/nodes'
import { ERROR_NOTE, outcomeTable, scenarioName, varyingKeys, withError } from './scenarios'
import type { Column, Section, Table } from '../../../views/tree'

function everyFit({ design, scenarios }: StudyRun): Table[] {
  const isTimed = measures(design, 'time')
  const keys = varyingKeys(design)
  const cells = (fit: Replicate | undefined): Table['rows'][number] => {
    const [tau, seconds] = fit?.tau === null ? ['failed'] : [fit?.tau, fit?.seconds]
    return [tau ?? null, ...(isTimed ? [seconds === undefined ? null : 1000 * seconds] : [])]
  }
  const rows = scenarios.flatMap(({ truth, estimators = [] }) =>
    (estimators.at(0)?.fits ?? []).map(({ replicate }, position) => [
      ...(scenarios.length > 1 ? [scenarioName(truth, keys)] : []),
      replicate,
      ...estimators.flatMap(({ fits }) => cells(fits?.[position])),
    ]),
  )
  if (rows.length === 0) return []
  const columns: Column[] = [
    ...(scenarios.length > 1 ? [{ title: 'Scenario' }] : []),
    { title: 'Data set' },
    ...estimatorNames(design).flatMap((group) => [
      { title: 'τ', group, decimals: 6 },
      ...(isTimed ? [{ title: 'Time (ms)', group, decimals: 2 }] : []),
    ]),
  ]
  return [{ kind: 'table', id: 'every-fit', title: 'Every fit', columns, rows }]
}

export function estimatorSections(study: StudyRun): Section[] {
  const names = estimatorNames(study.design)
  const isTimed = measures(study.design, 'time')
  if (names.length < 2 && !isTimed) return []
  const table = outcomeTable(study, { id: 'estimators', title: 'On average', caption: ERROR_NOTE }, [
    { title: 'Mean τ', decimals: 4, of: ({ mean }) => mean },
    ...(names.length > 1
      ? withError({ title: 'Mean', group: `Less ${names[0]}`, decimals: 6 }, 'difference')
      : []),
    ...(isTimed
      ? withError({ title: 'Mean', group: 'Time a fit (ms)', decimals: 2 }, 'secondsPerFit', 1000)
      : []),
  ])
  const notes = [
    names.length > 1 &&
      'All fit the same data sets, so their differences are known far better than their means.',
    isTimed &&
      'A time covers both phases and both peaks. Unlike the estimates, it depends on the computer and its load.',
  ]
  return [
    section('estimators', names.length > 1 ? 'Estimators compared' : 'Time', [
      ...everyFit(study),
      table,
      paragraph(notes.filter(Boolean).join(' '), 'aside'),
    ]),
  ]
}
