/** Races optimisers: every method on every problem, from several first steps. */
import { callsOf, type Course, type CourseResult, type Entry, type Trial } from '@shared/results/race'
import type { RaceSettings } from '@shared/settings/race'
import { findMethod } from '../optimise/registry'
import type { Subject } from './arena'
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
export function race(subjects: Subject[], settings: RaceSettings, run: TaskRunner): Promise<CourseResult[]> {
  const enter = async (subject: Subject, course: Course, method: string): Promise<Entry> => {
    const task = { subject, course, settings, method }
    const outcomes = await Promise.all(
      Array.from({ length: settings.trials }, (_, trial) => run('trial', { ...task, trial })),
    )
    const trials = outcomes.map(({ trial }) => trial)
    const median = medianOf(trials)
    const seen = await run('observe', { ...task, trial: median, steps: trials[median].steps })
    return { method, name: findMethod(method).name, trials, median, curve: outcomes[median].curve, ...seen }
  }

  return Promise.all(
    subjects.map(async (subject) => {
      const course = await run('survey', { subject, tolerance: settings.tolerance })
      const entries = await Promise.all(settings.methods.map((method) => enter(subject, course, method)))
      const points = entries.flatMap(({ path }) => path.map(({ x }) => x))
      const isDrawn = 'problem' in subject && points.length > 0
      return { ...course, entries, contours: isDrawn ? await run('contours', { subject, points }) : [] }
    }),
  )
}
