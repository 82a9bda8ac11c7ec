/** Benchmarks optimisers: every method on every problem, from several first steps. */
import {
  callsOf,
  type ReferenceOptimum,
  type ProblemResult,
  type MethodResult,
  type Trial,
} from '@shared/runs/benchmark/schema'
import type { BenchmarkSettings } from '@shared/settings/benchmark'
import { findMethod } from '../optimise/registry'
import type { BenchmarkSource } from './source'
import type { TaskInput, TaskName, TaskResult } from './tasks'

export type TaskRunner = <Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
) => Promise<TaskResult<Name>>

/** Solved trials come first, by their calls, and then the rest by how near they came. */
function medianOf(trials: Trial[]): number {
  const distance = ({ solved, gap }: Trial): number => (solved ? 0 : (gap ?? Number.MAX_VALUE))
  const ranked = trials.toSorted((a, b) => distance(a) - distance(b) || callsOf(a) - callsOf(b))
  return trials.indexOf(ranked[Math.floor(trials.length / 2)])
}

/** Only the timings, and so a run that meets its time limit, depend on where and when the tasks run. */
export function benchmark(
  subjects: BenchmarkSource[],
  settings: BenchmarkSettings,
  run: TaskRunner,
): Promise<ProblemResult[]> {
  const enter = async (
    source: BenchmarkSource,
    reference: ReferenceOptimum,
    method: string,
  ): Promise<MethodResult> => {
    const task = { source, reference, settings, method }
    const outcomes = await Promise.all(
      Array.from({ length: settings.trials }, (_, trial) => run('trial', { ...task, trial })),
    )
    const trials = outcomes.map(({ trial }) => trial)
    const median = medianOf(trials)
    const seen = await run('observe', { ...task, trial: median, steps: trials[median].steps })
    return { method, name: findMethod(method).name, trials, median, curve: outcomes[median].curve, ...seen }
  }

  return Promise.all(
    subjects.map(async (source) => {
      const reference = await run('survey', { source, tolerance: settings.tolerance })
      const entries = await Promise.all(settings.methods.map((method) => enter(source, reference, method)))
      const points = entries.flatMap(({ path }) => path.map(({ x }) => x))
      const isDrawn = 'problem' in source && points.length > 0
      return { ...reference, entries, contours: isDrawn ? await run('contours', { source, points }) : [] }
    }),
  )
}
