/** Studies, plans, batches and comparisons of optimisers, as whatever follows their progress sees them. */
import type { AppEvent } from './api'

export interface LongWork {
  key: string
  running: boolean
  /** From 0 to 1. */
  share: number
  /** What to tell a user who has turned to something else, and the page that shows it. */
  ending?: { text: string; path: string }
}

/** Long enough for the user to have turned to something else. */
const LONG_MILLISECONDS = 10_000

export const planPath = (stockId: number | null): string =>
  stockId === null ? '/plans/new' : `/stocks/${stockId}/plan`

function describe(
  event: AppEvent,
): { key: string; name: string; status: string; share: number; path: string } | undefined {
  if (event.type === 'study-progress') {
    const { id, name, status, finished, total } = event.study
    return { key: `study ${id}`, name: `“${name}”`, status, share: finished / total, path: `/runs/${id}` }
  }
  if (event.type === 'race-progress') {
    const { job, status, share } = event.race
    return { key: `race ${job}`, name: 'The comparison of optimisers', status, share, path: '/optimisers' }
  }
  if (event.type === 'batch-progress') {
    const { job, status, share } = event.batch
    return { key: `batch ${job}`, name: 'The batch of stocks', status, share, path: '/batch' }
  }
  if (event.type !== 'plan-progress') return undefined
  const { job, status, share, stockId } = event.plan
  return { key: `plan ${job}`, name: 'The plan', status, share, path: planPath(stockId) }
}

/** Makes a listener for the service's events. Short work has no `ending`, nor has work that was cancelled. */
export function onLongWork(listener: (work: LongWork, event: AppEvent) => void): (event: AppEvent) => void {
  const firstHeard = new Map<string, number>()
  return (event) => {
    const work = describe(event)
    if (!work) return
    const { key, name, status, share, path } = work
    const running = status === 'running'
    const since = firstHeard.get(key) ?? Date.now()
    if (running) firstHeard.set(key, since)
    else firstHeard.delete(key)
    const isNews = !running && status !== 'cancelled' && Date.now() - since >= LONG_MILLISECONDS
    const text = `${name} ${status === 'done' ? 'has finished' : 'stopped before its end'}.`
    listener({ key, running, share, ending: isNews ? { text, path } : undefined }, event)
  }
}
