import { benchmark, type TaskRunner } from '@main/engine/benchmark'
import type { BenchmarkSource } from '@main/engine/benchmark/source'
import type { TaskResult } from '@main/engine/benchmark/tasks'
import type { BenchmarkResult } from '@shared/runs/benchmark/schema'
import type { BenchmarkSettings } from '@shared/settings/benchmark'
import { InputError } from '@shared/stock/messages'
import { progressMeter, withOwnPool, type JobControls } from './own-pool'

export function runBenchmark(
  subjects: BenchmarkSource[],
  settings: BenchmarkSettings,
  controls: JobControls,
): Promise<BenchmarkResult> {
  // Each method counts one extra trial, since its median trial is run again to record the details.
  const advance = progressMeter(subjects.length * settings.methods.length * (settings.trials + 1), controls)
  return withOwnPool(controls, async (pool) => {
    const run: TaskRunner = async (name, input) => {
      const outcome = await pool.run('benchmarkTask', { name, input })
      if ('problems' in outcome) throw new InputError(outcome.problems)
      if (name === 'trial' || name === 'observe') advance(1)
      return outcome.result as TaskResult<typeof name>
    }
    return { courses: await benchmark(subjects, settings, run) }
  })
}
