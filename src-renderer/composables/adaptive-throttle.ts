import { nextTick } from 'vue'

/** After an update, wait this many times as long as it took to draw. */
const REST = 2
const MAX_REST_MS = 2000

/**
 * Returns a function that schedules `update`, once for any number of calls. The wait grows with the time that the
 * last update took to draw, so that frequent events cannot freeze the page.
 */
export function adaptiveThrottle(update: () => void): () => void {
  let isWaiting = false
  let restUntil = 0

  async function run(): Promise<void> {
    isWaiting = false
    const started = performance.now()
    update()
    await nextTick()
    const now = performance.now()
    restUntil = now + Math.min(REST * (now - started), MAX_REST_MS)
  }

  return () => {
    if (!isWaiting) setTimeout(() => void run(), restUntil - performance.now())
    isWaiting = true
  }
}
