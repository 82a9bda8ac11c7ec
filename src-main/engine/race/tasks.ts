/** The pieces of a race, each of which can run on any thread. */
import type { Course, Pair } from '@shared/results/race'
import { testProblem } from '../optimise/problems'
import { surveyCourse, type Subject, type TestSubject } from './arena'
import { contoursAround } from './contours'
import { observeTrial, runTrial } from './trial'

const TASKS = {
  survey: (task: { subject: Subject; tolerance: number | null }): Course =>
    surveyCourse(task.subject, task.tolerance),
  trial: runTrial,
  observe: observeTrial,
  contours: ({ subject, points }: { subject: TestSubject; points: Pair[] }): Pair[][] => {
    const problem = testProblem(subject.problem, { n: 2 })
    return contoursAround(points, (x) => problem.trueValue(x))
  },
}

export type TaskName = keyof typeof TASKS
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0]
export type TaskResult<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>

export function doRaceTask<Name extends TaskName>(name: Name, input: TaskInput<Name>): TaskResult<Name> {
  return (TASKS[name] as (input: TaskInput<Name>) => TaskResult<Name>)(input)
}
