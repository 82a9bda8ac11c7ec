import { promiseTimeout, useMutationObserver } from '@vueuse/core'
import { computed, ref, type ComputedRef, type Ref } from 'vue'

/** A grid has no input to mark, so it marks the message that says what it refused. */
const INVALID = '.data-editor :is([aria-invalid="true"], [data-refused])'

export interface RefusedEntries {
  hasInvalid: Readonly<Ref<boolean>>
  /** Why `check` stopped the work, for as long as it would again. */
  errorMessage: ComputedRef<string | undefined>
  /** Takes in what is being typed. If any field is then invalid, goes to it and gives false. */
  check: () => Promise<boolean>
}

function describe(field: HTMLElement): string {
  if (!(field instanceof HTMLInputElement)) return field.textContent.trim()
  const label = field.ariaLabel ?? field.labels?.item(0).textContent ?? ''
  const error = document.getElementById(field.getAttribute('aria-describedby') ?? '')?.textContent ?? ''
  return `${label}: ${error.trim() || `“${field.value}” is not valid.`}`
}

/** Text that a field has refused is in no draft, so saving or leaving would drop it unseen. */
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
    // The grid reports an edit on a timer.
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
