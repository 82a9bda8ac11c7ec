import { isCancellation } from '@shared/results/wait'
import { describeProblem, summariseProblems } from '@shared/stock/messages'
import { defineStore } from 'pinia'
import { ref } from 'vue'
import { problemsOf } from '../composables/problems'

export interface Toast {
  id: number
  text: string
  failed?: boolean
  /** A button on the toast. An `unprompted` one reports background work, so it does not take the focus. */
  action?: { label: string; run: () => Promise<unknown>; unprompted?: boolean }
}

const MAX_SHOWN = 4

export const useToasts = defineStore('toasts', () => {
  const toasts = ref<Toast[]>([])
  let count = 0

  function add(toast: Omit<Toast, 'id'>): void {
    const others = toasts.value.filter(({ text, action }) => action ?? text !== toast.text)
    toasts.value = [...others, { ...toast, id: ++count }].slice(-MAX_SHOWN)
  }

  function show(text: string, action?: Toast['action']): void {
    add({ text, action })
  }

  function fail(error: unknown): void {
    if (isCancellation(error)) return
    add({
      text: summariseProblems(problemsOf(error)).slice(0, 3).map(describeProblem).join('\n'),
      failed: true,
    })
  }

  /** Runs an action of the user's, and shows its failure rather than throwing it. */
  async function attempt(action: () => Promise<unknown>): Promise<void> {
    await action().catch(fail)
  }

  function dismiss(id: number): void {
    toasts.value = toasts.value.filter((toast) => toast.id !== id)
  }

  return { toasts, show, fail, attempt, dismiss }
})
