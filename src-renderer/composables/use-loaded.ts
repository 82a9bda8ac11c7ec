import type { Problem } from '@shared/stock/messages'
import { ref, shallowRef, watch, type Ref, type ShallowRef, type WatchSource } from 'vue'
import { problemsOf } from './problems'

export interface Loaded<Value> {
  /** The last answer stays while the next one loads. */
  value: ShallowRef<Value | undefined>
  problems: ShallowRef<Problem[]>
  loading: Ref<boolean>
  reload: () => Promise<void>
}

/** Loads now and whenever a source changes. An answer that a later request has overtaken is ignored. */
export function useLoaded<Value>(load: () => Promise<Value>, sources: WatchSource[] = []): Loaded<Value> {
  const value = shallowRef<Value>()
  const problems = shallowRef<Problem[]>([])
  const loading = ref(false)
  let latest = 0

  async function reload(): Promise<void> {
    const request = ++latest
    loading.value = true
    const outcome = await load().then(
      (answer) => ({ answer, failures: [] }),
      (error: unknown) => ({ answer: undefined, failures: problemsOf(error) }),
    )
    if (request !== latest) return
    value.value = outcome.answer
    problems.value = outcome.failures
    loading.value = false
  }

  watch(sources, reload)
  void reload()
  return { value, problems, loading, reload }
}
