import type { StockSummary } from '@shared/results/runs'
import type { StudyRun } from '@shared/runs/study/schema'
import type { Problem } from '@shared/stock/messages'
import { defineStore } from 'pinia'
import { ref, shallowReactive, shallowRef } from 'vue'
import { api } from '../client'
import { adaptiveThrottle } from '../composables/adaptive-throttle'
import { problemsOf } from '../composables/problems'

export interface StudyUpdate {
  study: StudyRun
  secondsLeft: number | null
}

/** What is in the store, kept up with changes made here or by another process. */
export const useStoredItems = defineStore('stored-items', () => {
  /** Undefined until the store has opened. */
  const stocks = shallowRef<StockSummary[]>()
  const problems = shallowRef<Problem[]>([])
  /** Rises with every change, so that whatever shows runs can load them again. */
  const revision = ref(0)
  /** The latest progress event of each study that this process has run. */
  const progress = shallowReactive(new Map<number, StudyUpdate>())
  let queue = Promise.resolve()
  let queued = false

  async function load(): Promise<void> {
    queued = false
    try {
      stocks.value = await api.call('stocks.list', {})
      problems.value = []
      revision.value++
    } catch (error) {
      problems.value = problemsOf(error)
    }
  }

  /** Resolves once the list holds every change made before the call. A burst of calls shares one load. */
  function refresh(): Promise<void> {
    if (!queued) queue = queue.then(load)
    queued = true
    return queue
  }

  function stock(id: number | null): StockSummary | undefined {
    return stocks.value?.find((candidate) => candidate.id === id)
  }

  const unshown = new Map<number, StudyUpdate>()
  function showProgress(): void {
    for (const [id, news] of unshown) progress.set(id, news)
    unshown.clear()
  }
  const showProgressSoon = adaptiveThrottle(showProgress)

  api.subscribe((event) => {
    if (event.type === 'library-changed') void refresh()
    if (event.type !== 'study-progress') return
    unshown.set(event.study.id, event)
    if (event.study.status === 'running') showProgressSoon()
    else {
      showProgress()
      void refresh()
    }
  })
  void refresh()

  return { stocks, problems, revision, progress, refresh, stock }
})
