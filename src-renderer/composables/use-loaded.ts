import type { Problem } from '@shared/stock/messages'
import { useAsyncState } from '@vueuse/core'
import { computed, watch, type ComputedRef, type Ref, type WatchSource } from 'vue'
import { problemsOf } from './problems'

export interface Loaded<Value> {
  /** The last answer, and the last problems, stay while the next answer loads. */
  value: ComputedRef<Value | undefined>
  problems: ComputedRef<Problem[]>
  loading: Ref<boolean>
  reload: () => Promise<unknown>
}

/** Loads now and whenever a source changes. An answer that a later request has overtaken is ignored. */
export function useLoaded<Value>(load: () => Promise<Value>, sources: WatchSource[] = []): Loaded<Value> {
  // A failure is kept as state, because the library clears its own `error` as soon as a reload starts.
  const attempt = (): Promise<{ value?: Value; problems: Problem[] }> =>
    load().then(
      (value) => ({ value, problems: [] }),
      (error: unknown) => ({ problems: problemsOf(error) }),
    )
  const { state, isLoading, execute } = useAsyncState(attempt, { problems: [] }, { resetOnExecute: false })
  const reload = (): Promise<unknown> => execute()
  watch(sources, reload)
  return {
    value: computed(() => state.value.value),
    problems: computed(() => state.value.problems),
    loading: isLoading,
    reload,
  }
}
