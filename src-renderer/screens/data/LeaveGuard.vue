<script setup lang="ts">
import { useConfirmDialog, useEventListener } from '@vueuse/core'
import { onScopeDispose } from 'vue'
import { useRouter } from 'vue-router'
import AppDialog from '../../components/AppDialog.vue'

/** Asks before unsaved work is left behind, whether for another screen or by closing the window. */
const props = defineProps<{ unsaved: boolean; description: string }>()
const { isRevealed, reveal, confirm, cancel } = useConfirmDialog()

async function ask(): Promise<boolean> {
  // A second navigation takes the place of the one that was being asked about.
  cancel()
  return !(await reveal()).isCanceled
}

onScopeDispose(useRouter().beforeEach(() => !props.unsaved || ask()))
useEventListener('beforeunload', (event) => {
  if (props.unsaved) event.preventDefault()
})
</script>

<template>
  <AppDialog
    :open="isRevealed"
    title="Leave without saving?"
    :description="description"
    submit-label="Discard and leave"
    @update:open="cancel()"
    @submit="confirm()"
  />
</template>
