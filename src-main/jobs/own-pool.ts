/** Runs a job on a thread pool of its own, and reports its progress. */
import type { JobProgress } from '@shared/results/job'
import { Pool } from './pool'

const REPORT_MILLISECONDS = 200
/** The time left is estimated only from work after this share, since the threads are slower while they warm up. */
const SETTLING_SHARE = 0.04

export interface JobControls {
  workers: number
  signal: AbortSignal
  onProgress: (progress: Pick<JobProgress, 'share' | 'secondsLeft'>) => void
  workerPath?: string
}

/**
 * Returns a function to call with each amount of work done, out of `total`. It reports progress and the time left,
 * a few times a second.
 */
export function progressMeter(
  total: number,
  { onProgress }: Pick<JobControls, 'onProgress'>,
): (amount: number) => void {
  let done = 0
  let nextAt = 0
  let settled: { at: number; share: number } | undefined
  return (amount) => {
    done += amount
    const now = performance.now()
    if (now < nextAt) return
    nextAt = now + REPORT_MILLISECONDS
    const share = Math.min(done / total, 1)
    const pace = settled && share > 2 * SETTLING_SHARE ? (now - settled.at) / (share - settled.share) : NaN
    if (share >= SETTLING_SHARE) settled ??= { at: now, share }
    const secondsLeft = (pace * (1 - share)) / 1000
    onProgress({ share, secondsLeft: Number.isFinite(secondsLeft) ? secondsLeft : null })
  }
}

/**
 * Runs `work` on a new pool, and adds the time that it took to the result. The abort signal ends the threads at
 * once.
 */
export async function withOwnPool<Result extends object>(
  { workers, signal, workerPath }: JobControls,
  work: (pool: Pool) => Promise<Result>,
): Promise<Result & { seconds: number }> {
  signal.throwIfAborted()
  const started = performance.now()
  const pool = new Pool({ minThreads: workers, maxThreads: workers }, workerPath)
  const aborted = new Promise<never>((_, reject) => {
    signal.addEventListener('abort', () => reject(new Error('The job was cancelled.')))
  })
  try {
    return { ...(await Promise.race([work(pool), aborted])), seconds: (performance.now() - started) / 1000 }
  } finally {
    await pool.close()
  }
}
