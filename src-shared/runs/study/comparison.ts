/** Studies side by side. */
import { estimatorNames } from '../../settings/study-work'
import { withoutBlankColumns } from '../../views/nodes'
import { traitsOf } from '../../views/traits'
import type { Facts, Table } from '../../views/tree'
import type { StudyRun } from './schema'
import { estimatorFacts, generatorFacts } from './view/design'
import { isConstant, outcomesOf, scenarioName, TRUTH_KEYS, type GridPoint } from './view/scenarios'

export function studySettings(study: StudyRun): Facts['items'] {
  const { generator } = study.design
  const origin = generator.kind === 'fit' ? `run ${generator.run}` : `the ${generator.kind} design`
  return [
    { label: 'Simulated from', value: origin },
    ...generatorFacts(study),
    { label: 'Estimators', value: estimatorNames(study.design).join(' / ') || 'One' },
    ...traitsOf(estimatorFacts(study)).map(({ label, values, differs }) => ({
      label: `Fit: ${label}`,
      value: differs ? values.join(' / ') : values[0],
    })),
  ]
}

export function scenarioTable(runs: StudyRun[]): Table {
  const all = runs.flatMap((run) => outcomesOf(run).map((outcome) => ({ ...outcome, id: run.id })))
  const truths: GridPoint[] = all.map(({ truth }) => truth)
  const keys = TRUTH_KEYS.filter(
    (key) =>
      key === 'tau' ||
      new Set(truths.map((truth) => truth[key]).filter((value) => value !== undefined)).size > 1,
  )
  const nameOf = ({ truth }: { truth: GridPoint }): string =>
    scenarioName(
      truth,
      keys.filter((key) => truth[key] !== undefined),
    )
  const inPercent = (share: number | null | undefined): number | string | null =>
    share === undefined ? '' : share && 100 * share
  return withoutBlankColumns({
    kind: 'table',
    id: 'scenarios',
    title: 'Estimates of τ by scenario',
    caption: 'The data are simulated. Each study gives the Monte Carlo errors of these figures.',
    columns: [
      { title: 'Scenario' },
      { title: 'Run' },
      { title: 'Estimator' },
      { title: 'Fits' },
      { title: 'Failed' },
      { title: 'Mean', decimals: 4 },
      { title: 'SD', decimals: 4 },
      { title: 'At the bound' },
      { title: 'Coverage, %', decimals: 1 },
      { title: 'Power, %', decimals: 1 },
      { title: 'False alarms, %', decimals: 1 },
    ],
    rows: [...Map.groupBy(all, nameOf)].flatMap(([scenario, outcomes]) =>
      outcomes.map(({ id, name = '', replicates, failed, mean, sd, atBound, coverage, power, truth }) => [
        ...[scenario, id, name, replicates, failed, mean, sd, atBound],
        ...[coverage, ...(isConstant({ truth }) ? [undefined, power] : [power, undefined])].map(inPercent),
      ]),
    ),
  })
}
