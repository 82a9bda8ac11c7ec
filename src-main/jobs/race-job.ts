import { race, type TaskRunner } from '@main/engine/race'
import type { Subject } from '@main/engine/race/arena'
import type { TaskResult } from '@main/engine/race/tasks'
import type { RaceResult } from '@shared/results/race'
import type { RaceSettings } from '@shared/settings/race'
import { InputError } from '@shared/stock/messages'
import { progressMeter, withOwnPool, type JobControls } from './own-pool'

export function runRace(
  subjects: Subject[],
  settings: RaceSettings,
  controls: JobControls,
): Promise<RaceResult> {
  // A method's median trial is run once more, to look into it.
  const advance = progressMeter(subjects.length * settings.methods.length * (settings.trials + 1), controls)
  return withOwnPool(controls, async (pool) => {
    const run: TaskRunner = async (name, input) => {
      const outcome = await pool.run('raceTask', { name, input })
      if ('problems' in outcome) throw new InputError(outcome.problems)
      if (name === 'trial' || name === 'observe') advance(1)
      return outcome.result as TaskResult<typeof name>
    }
    return { courses: await race(subjects, settings, run) }
  })
}
