import type { Run } from '@shared/runs'
import { useTimeoutFn } from '@vueuse/core'
import { computed, watchEffect, type ComputedRef } from 'vue'
import { api } from '../../client'
import { useLoaded, type Loaded } from '../../composables/use-loaded'
import { useStoredItems } from '../../stores/stored-items'

const POLL_MS = 1500

/** A run, following its progress if it is a study under way. */
export function useRun(
  id: number,
): Pick<Loaded<Run>, 'problems' | 'reload'> & { run: ComputedRef<Run | undefined> } {
  const storedItems = useStoredItems()
  const {
    value: stored,
    problems,
    reload,
  } = useLoaded(() => api.call('runs.get', { id }), [() => storedItems.revision])

  const run = computed(() => {
    const live = storedItems.progress.get(id)?.study
    if (!live || stored.value?.status !== 'running') return stored.value
    return { ...live, name: stored.value.name, notes: stored.value.notes }
  })

  // A study that another process runs sends no progress events here, so it is polled.
  const poll = useTimeoutFn(() => void reload(), POLL_MS, { immediate: false })
  watchEffect(() => {
    if (stored.value?.status === 'running' && !storedItems.progress.has(id)) poll.start()
    else poll.stop()
  })

  return { run, problems, reload }
}
