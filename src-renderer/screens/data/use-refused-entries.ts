import { promiseTimeout, useMutationObserver } from '@vueuse/core'
import { computed, ref, type ComputedRef, type Ref } from 'vue'

/**
 * Selects an invalid field on a data screen. A grid has no input to mark, so its `RefusedEntry` message is selected
 * instead.
 */
const INVALID = '.data-editor :is([aria-invalid="true"], [data-refused])'

export interface RefusedEntries {
  hasInvalid: Readonly<Ref<boolean>>
  /** Why `check` last failed. It is cleared once no field is invalid. */
  errorMessage: ComputedRef<string | undefined>
  /**
   * Commits the field that is being typed in. If any field is then invalid, moves the focus to it and resolves to
   * false.
   */
  check: () => Promise<boolean>
}

function describe(field: HTMLElement): string {
  if (!(field instanceof HTMLInputElement)) return field.textContent.trim()
  const label = field.ariaLabel ?? field.labels?.item(0).textContent ?? ''
  const error = document.getElementById(field.getAttribute('aria-describedby') ?? '')?.textContent ?? ''
  return `${label}: ${error.trim() || `“${field.value}” is not valid.`}`
}

/** Watches for invalid fields. Their text is not in the draft, so saving or leaving would drop it unnoticed. */
export function useRefusedEntries(): RefusedEntries {
  const reason = ref<string>()
  const hasStopped = ref(false)

  function findInvalidField(): HTMLElement | null {
    const field = document.querySelector<HTMLElement>(INVALID)
    reason.value = field ? describe(field) : undefined
    hasStopped.value &&= field !== null
    return field
  }
  useMutationObserver(document.body, findInvalidField, {
    subtree: true,
    childList: true,
    attributeFilter: ['aria-invalid'],
  })

  async function check(): Promise<boolean> {
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur()
    // The grid reports an edit from a timer, so wait for that.
    await promiseTimeout(0)
    const field = findInvalidField()
    hasStopped.value = field !== null
    field?.scrollIntoView({ block: 'center' })
    field?.focus()
    return field === null
  }

  return {
    hasInvalid: computed(() => reason.value !== undefined),
    errorMessage: computed(() => (hasStopped.value ? reason.value : undefined)),
    check,
  }
}
