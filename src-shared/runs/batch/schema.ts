/**
 * Many stocks under one model. A batch is not stored: its fits are ordinary runs, and its summary is made from them
 * whenever it is shown, so it always says what they say.
 */
import type { FitResult, Interval } from '../../results/fit'
import type { JobProgress } from '../../results/job'
import type { Verdict } from '../../results/verdict'
import { z } from '../../schema'
import { summariseProblems, type Problem } from '../../stock/messages'
import type { FitRun } from '../fit/schema'

export const MAX_BATCH = 200

/** Something that a batch could not do: the fit of a stock or, with `runId`, an analysis of that fit. */
const failureSchema = z.strictObject({ stock: z.string(), reason: z.string(), runId: z.int().optional() })
export type BatchFailure = z.infer<typeof failureSchema>

export const batchSchema = z.strictObject({
  ids: z.array(z.int().min(1)).max(MAX_BATCH),
  failures: z.array(failureSchema).optional(),
})
export type BatchSubject = z.input<typeof batchSchema>

export interface Batch {
  runs: FitRun[]
  failures: BatchFailure[]
}

export interface StatedInterval {
  limits: Interval
  level: number
  source: 'calibrated' | 'profile'
}

/** A fit's row of the summary, for scripts. */
export interface BatchRow extends Pick<FitRun, 'id' | 'status'>, Pick<FitResult, 'warnings'> {
  stock: string
  verdict: Verdict
  interval: StatedInterval | null
  meanMortality: number | null
  /** L, which only the state-space model has. */
  mLevel: number | null
  leadingRival: string | null
}

export interface BatchMember {
  stockId: number
  runId?: number
  /** Whether its fit and all its analyses have been tried. */
  isDone: boolean
  /** Why it has no run. */
  problems?: Problem[]
  /** The analyses that it was kept without. */
  gaps: { name: string; problems: Problem[] }[]
}

export interface BatchProgress extends JobProgress {
  /** In the order given. */
  members: BatchMember[]
}

const CANCELLED: Problem = { code: 'cancelled', cause: 'The batch was cancelled before this was fitted.' }

/** Why a member of a batch that has ended has no run. */
export const problemsOfMember = ({ problems }: BatchMember): Problem[] => problems ?? [CANCELLED]

/** `describe` words a problem for the screen or the terminal. */
export function failuresOf(
  member: BatchMember,
  stock: string,
  describe: (problem: Problem) => string,
): BatchFailure[] {
  const { runId, gaps } = member
  const words = (problems: Problem[]): string => summariseProblems(problems).map(describe).join(' ')
  if (runId === undefined) return [{ stock, reason: words(problemsOfMember(member)) }]
  return gaps.map(({ name, problems }) => ({ stock, runId, reason: `No ${name}: ${words(problems)}` }))
}
