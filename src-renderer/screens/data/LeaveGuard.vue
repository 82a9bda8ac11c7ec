<script setup lang="ts">
import { computed, onScopeDispose, shallowRef } from 'vue'
import { useRouter } from 'vue-router'
import AppDialog from '../../components/AppDialog.vue'
import { useWindowEvent } from '../../composables/use-window-event'

/** Asks before unsaved work is left behind, whether for another screen or by closing the window. */
const props = defineProps<{ unsaved: boolean; description: string }>()
const answer = shallowRef<(leave: boolean) => void>()

function settle(leave: boolean): void {
  answer.value?.(leave)
  answer.value = undefined
}
const open = computed({ get: () => answer.value !== undefined, set: () => settle(false) })

function ask(): Promise<boolean> {
  // A second navigation takes the place of the one that was being asked about.
  settle(false)
  return new Promise((resolve) => (answer.value = resolve))
}

onScopeDispose(useRouter().beforeEach(() => !props.unsaved || ask()))
useWindowEvent('beforeunload', (event) => {
  if (props.unsaved) event.preventDefault()
})
</script>

<template>
  <AppDialog
    v-model:open="open"
    title="Leave without saving?"
    :description="description"
    submit-label="Discard and leave"
    @submit="settle(true)"
  />
</template>
