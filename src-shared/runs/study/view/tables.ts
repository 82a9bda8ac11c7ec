/** A study's estimates and failures, by scenario. */
import type { StudyRun } from '../schema'
import { nullKey } from '../../../settings/study-work'
import { section } from '../../../views/nodes'
import {
  ERROR_NOTE,
  outcomeName,
  outcomesOf,
  outcomeTable,
  varyingKeys,
  withError,
  type Measured,
} from './scenarios'
import type { Section } from '../../../views/tree'

export function estimatesSection(study: StudyRun): Section {
  const all = { group: 'All estimates', decimals: 4 }
  const interior = { group: 'Off the bound', decimals: 4 }
  const doubtful: Measured[] = outcomesOf(study).some(({ unidentified }) => unidentified > 0)
    ? [{ title: 'Not identified', group: 'Fits', of: ({ unidentified }) => unidentified }]
    : []
  const estimates = outcomeTable(
    study,
    {
      id: 'scenarios',
      title: 'Estimates of τ by scenario',
      caption: `${ERROR_NOTE} The mean and the bias share theirs.`,
    },
    [
      { title: 'Finished', group: 'Fits', of: ({ replicates }) => replicates },
      { title: 'Failed', group: 'Fits', of: ({ failed }) => failed },
      ...doubtful,
      { title: 'Mean', ...all, of: ({ mean }) => mean },
      ...withError({ title: 'Bias', ...all }, 'bias'),
      ...withError({ title: 'SD', ...all }, 'sd'),
      ...withError({ title: 'RMSE', ...all }, 'rmse'),
    ],
  )
  const bound = outcomeTable(
    study,
    {
      id: 'bound',
      title: 'At the bound and off it',
      caption: 'A fit at the bound (τ = 0.001) found no variation.',
    },
    [
      { title: 'Fits', group: 'At the bound', of: ({ atBound }) => atBound },
      ...withError({ title: '%', group: 'At the bound', decimals: 1 }, 'shareAtBound', 100),
      ...withError({ title: 'Mean', ...interior }, 'meanInterior'),
      ...withError({ title: 'SD', ...interior }, 'sdInterior'),
    ],
  )
  return section('estimates', 'Bias and precision', [estimates, bound])
}

function failureRows(study: StudyRun): [where: string, count: number, reason: string][] {
  const keys = varyingKeys(study.design)
  const outcomes = outcomesOf(study)
  // Scenarios that differ only in τ share their data sets at τ = 0.
  const nulls = new Map(outcomes.map((one) => [`${one.estimator} ${nullKey(one.truth)}`, one]))
  return [
    ...outcomes.map((one) => ({ where: outcomeName(one, keys), failures: one.failures })),
    ...[...nulls.values()].map((one) => ({
      where: `${outcomeName({ ...one, truth: { ...one.truth, tau: 0 } }, keys)} (for the critical value)`,
      failures: one.critical?.failures ?? [],
    })),
  ].flatMap(({ where, failures }) =>
    failures.map(({ reason, count }): [string, number, string] => [where, count, reason]),
  )
}

export function failedFits(study: StudyRun): number {
  return failureRows(study).reduce((sum, [, count]) => sum + count, 0)
}

export function failureSections(study: StudyRun): Section[] {
  const rows = failureRows(study)
  if (rows.length === 0) return []
  const columns = [{ title: 'Scenario' }, { title: 'Fits' }, { title: 'Reason' }]
  return [
    section('failures', 'Failed fits', [
      { kind: 'table', id: 'failures', title: 'Why fits failed', columns, rows },
    ]),
  ]
}
