/** Runs other than fits: each one's answer, under what tells them apart. */
import type { Run, StudyRun } from '../../results/runs'
import type { ByTruthKey } from '../../settings/study'
import { runTraits } from './differences'
import { paragraph, section, withCaveat, withoutBlankColumns } from '../nodes'
import { runView } from '../run'
import { isConstant, outcomesOf, scenarioName, TRUTH_KEYS } from '../study/scenarios'
import { differenceNodes, sharedFacts } from '../traits'
import type { Section, Table, ViewNode } from '../tree'

const TITLES: Record<Run['kind'], string> = {
  fit: 'Fits',
  study: 'Studies',
  plan: 'Plans',
  race: 'Optimiser comparisons',
}

/** A run's own first section says what it found, and what to beware of. */
function answerOf(run: Run): ViewNode[] {
  const heading = `Run ${run.id}, ${run.name}`
  return runView(run).sections[0].children.flatMap((node): ViewNode[] => {
    if (node.kind === 'paragraph' && node.style === 'lead') return [paragraph(`${heading}: ${node.text}`)]
    if (node.kind !== 'callout') return []
    return [{ ...node, title: [`Run ${run.id}`, node.title].filter(Boolean).join(': ') }]
  })
}

function scenarioTable(runs: StudyRun[]): Table {
  const all = runs.flatMap((run) => outcomesOf(run).map((outcome) => ({ ...outcome, id: run.id })))
  const truths: ByTruthKey[] = all.map(({ truth }) => truth)
  const keys = TRUTH_KEYS.filter(
    (key) => key === 'tau' || new Set(truths.flatMap((truth) => truth[key] ?? [])).size > 1,
  )
  const nameOf = ({ truth }: { truth: ByTruthKey }): string =>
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

/** The runs are all of one kind. */
export function otherSections(runs: Run[]): Section[] {
  const [{ kind }] = runs
  const title = TITLES[kind]
  const traits = runTraits(runs)
  const studies = runs.filter((run) => run.kind === 'study')
  const unfinished = runs.filter(({ status }) => status !== 'done')
  const caveat = unfinished
    .map(({ id }) => `Run ${id} is unfinished: these are its results so far.`)
    .join(' ')
  const results = section(`${kind}-results`, title, [
    ...runs.flatMap(answerOf),
    ...differenceNodes(`${kind}-differences`, runs, traits),
    ...(studies.length > 0 ? [scenarioTable(studies)] : []),
  ])
  return [
    withCaveat(results, caveat || undefined),
    section(`${kind}-shared`, `${title}: ${runs.length > 1 ? 'what they share' : 'settings'}`, [
      sharedFacts(traits),
    ]),
  ]
}
