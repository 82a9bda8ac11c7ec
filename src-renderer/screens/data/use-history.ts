import { computed, shallowRef, type ComputedRef } from 'vue'

export interface History<State> {
  current: ComputedRef<State>
  canUndo: ComputedRef<boolean>
  canRedo: ComputedRef<boolean>
  push: (state: State) => void
  /** Completes the current state, without a step of its own to undo. */
  amend: (state: State) => void
  undo: () => void
  redo: () => void
}

export function useHistory<State>(initial: State): History<State> {
  const states = shallowRef([initial])
  const position = shallowRef(0)
  const canUndo = computed(() => position.value > 0)
  const canRedo = computed(() => position.value < states.value.length - 1)
  return {
    current: computed(() => states.value[position.value]),
    canUndo,
    canRedo,
    push(state) {
      states.value = [...states.value.slice(0, position.value + 1), state]
      position.value++
    },
    amend(state) {
      states.value = states.value.with(position.value, state)
    },
    undo() {
      if (canUndo.value) position.value--
    },
    redo() {
      if (canRedo.value) position.value++
    },
  }
}
