import { nextTick } from 'vue'

/** The page rests this many times as long as an update took to draw. */
const REST = 2
const MAX_REST_MS = 2000

/**
 * Runs `update` soon, once for any number of calls. If news came faster than it could be drawn, drawing each
 * piece would leave no time for the user.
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
