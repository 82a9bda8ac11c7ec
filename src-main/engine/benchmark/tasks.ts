/** The pieces of a benchmark, each of which can run on any thread. */
import type { ReferenceOptimum, Pair } from '@shared/runs/benchmark/schema'
import { testProblem } from '../optimise/problems'
import { findReferenceMinimum, type BenchmarkSource, type TestProblemSource } from './source'
import { contoursAround } from './contours'
import { observeTrial, runTrial } from './trial'

const TASKS = {
  survey: (task: { source: BenchmarkSource; tolerance: number | null }): ReferenceOptimum =>
    findReferenceMinimum(task.source, task.tolerance),
  trial: runTrial,
  observe: observeTrial,
  contours: ({ source, points }: { source: TestProblemSource; points: Pair[] }): Pair[][] => {
    const problem = testProblem(source.problem, { n: 2 })
    return contoursAround(points, (x) => problem.trueValue(x))
  },
}

export type TaskName = keyof typeof TASKS
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0]
export type TaskResult<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>

export function doBenchmarkTask<Name extends TaskName>(name: Name, input: TaskInput<Name>): TaskResult<Name> {
  return (TASKS[name] as (input: TaskInput<Name>) => TaskResult<Name>)(input)
}
