/** What each method of a benchmark cost, as medians over its first steps. */
import {
  callsOf,
  type ProblemResult,
  type MethodResult,
  type Benchmark,
  type Cost,
  type Trial,
} from '../schema'
import { mean } from '../../../statistics'
import type { Table } from '../../../views/tree'

export const medianTrial = ({ trials, median }: MethodResult): Trial => trials[median]

/** Infinity if the median trial did not solve its problem. */
export function medianCost(entry: MethodResult, costOf: (spending: Cost) => number): number {
  const trial = medianTrial(entry)
  return trial.solved ? costOf(trial) : Infinity
}

export const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null)

export const milliseconds = ({ seconds }: Cost): number => 1000 * seconds

export const problemName = ({ name, n }: ProblemResult): string => `${name}, n = ${n}`

export function solvedOf(trials: Trial[]): string {
  return `${trials.filter(({ solved }) => solved).length} of ${trials.length}`
}

/** For each method, the geometric mean of its median cost over the problems that every method solved. */
export function meanCosts(courses: ProblemResult[], costOf: (spending: Cost, n: number) => number): number[] {
  const common = solvedByAll(courses)
  return courses[0].entries.map((_, position) =>
    Math.exp(mean(common.map(({ entries, n }) => Math.log(costOf(medianTrial(entries[position]), n))))),
  )
}

function solvedByAll(courses: ProblemResult[]): ProblemResult[] {
  return courses.filter(({ entries }) => entries.every((entry) => medianTrial(entry).solved))
}

const SPENDING_COLUMNS = [
  { title: 'Values' },
  { title: 'Gradients' },
  { title: 'Products' },
  { title: 'Steps' },
  { title: 'Time (ms)', significant: 2 },
  { title: 'Final gap', significant: 2 },
  { title: 'How it ended' },
]

function spendingCells(trial: Trial): Table['rows'][number] {
  const { evaluations, gradients, products, steps, gap, ending } = trial
  return [evaluations, gradients, products, steps, milliseconds(trial), gap, ending]
}

export function countsTable({ entries }: ProblemResult): Table {
  return {
    kind: 'table',
    id: 'counts',
    title: 'Counts',
    caption:
      'Each row is the method’s median run. Products are of the Hessian and a vector, and the gap is the distance above the minimum, without noise.',
    columns: [{ title: 'Method' }, { title: 'Solved' }, ...SPENDING_COLUMNS],
    rows: entries.map((entry) => [entry.name, solvedOf(entry.trials), ...spendingCells(medianTrial(entry))]),
  }
}

export function summaryTable(courses: ProblemResult[]): Table {
  const [calls, times] = [meanCosts(courses, callsOf), meanCosts(courses, milliseconds)]
  return {
    kind: 'table',
    id: 'counts',
    title: 'Counts',
    caption: `Geometric means of the median runs, over the problems that every method solved: ${solvedByAll(courses).length} of ${courses.length}.`,
    columns: [
      { title: 'Method' },
      { title: 'Runs solved' },
      { title: 'Calls', decimals: 0 },
      { title: 'Time (ms)', significant: 2 },
    ],
    rows: courses[0].entries.map(({ name }, position) => [
      name,
      solvedOf(courses.flatMap(({ entries }) => entries[position].trials)),
      finiteOrNull(calls[position]),
      finiteOrNull(times[position]),
    ]),
  }
}

export function byProblemTable(courses: ProblemResult[]): Table {
  return {
    kind: 'table',
    id: 'calls-by-problem',
    title: 'Calls, by problem',
    caption: 'Medians. A dash means that the median run did not reach the minimum.',
    columns: [
      { title: 'Problem' },
      { title: 'n' },
      ...courses[0].entries.map(({ name }) => ({ title: name })),
    ],
    rows: courses.map(({ name, n, entries }) => [
      name,
      n,
      ...entries.map((entry) => finiteOrNull(medianCost(entry, callsOf))),
    ]),
  }
}

export function trialsTable({ result: { courses } }: Benchmark): Table {
  return {
    kind: 'table',
    id: 'trials',
    title: 'Every run',
    detail: true,
    columns: [
      { title: 'Problem' },
      { title: 'Method' },
      { title: 'First step', decimals: 2 },
      ...SPENDING_COLUMNS,
    ],
    rows: courses.flatMap(({ name: problem, entries }) =>
      entries.flatMap(({ name, trials }) =>
        trials.map((trial) => [problem, name, trial.stepScale, ...spendingCells(trial)]),
      ),
    ),
  }
}
