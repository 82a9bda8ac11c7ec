import type { ModelOptions } from '@shared/settings/options'
import { computed, shallowRef, type ComputedRef, type Ref } from 'vue'
import { isSame } from '../settings/is-same'
import { describeRemoval } from './edit-options'

export interface Removal {
  /** The control whose change removed the value. */
  at: string
  text: string
  undo: () => void
}

/**
 * Edits a model's choices. If an edit removes a fixed or tied value, `removal` describes it and can undo it, until
 * the next change.
 */
export function useUndoableEdit<Choices extends ModelOptions>(
  choices: Ref<Choices>,
): {
  edit: (at: string, changed: Choices) => void
  removal: ComputedRef<Removal | undefined>
} {
  const last = shallowRef<{ at: string; before: Choices; after: Choices }>()

  function edit(at: string, after: Choices): void {
    last.value = { at, before: choices.value, after }
    choices.value = after
  }

  const removal = computed(() => {
    if (!last.value || !isSame(last.value.after, choices.value)) return undefined
    const { at, before, after } = last.value
    const text = describeRemoval(before, after)
    return text ? { at, text, undo: () => (choices.value = before) } : undefined
  })
  return { edit, removal }
}
