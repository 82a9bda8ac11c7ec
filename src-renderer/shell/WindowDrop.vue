<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import { ref } from 'vue'
import { filesFromDrop } from '../client'
import { useOpenActions } from '../sidebar/use-open-actions'
import { useToasts } from '../stores/toasts'

const toasts = useToasts()
const { openFiles } = useOpenActions()
const inviting = ref(false)

/**
 * Takes a drag event that carries files, and returns its data. Null if it has none, or a screen has already handled
 * it.
 */
function claim(event: DragEvent): DataTransfer | null {
  if (event.defaultPrevented || !event.dataTransfer?.types.includes('Files')) return null
  event.preventDefault()
  return event.dataTransfer
}

async function open(transfer: DataTransfer): Promise<void> {
  const files = await filesFromDrop(transfer)
  if (files.length) await openFiles(files)
  else toasts.show('There were no files in that. Drop data files, or a folder that holds them.')
}

useEventListener('dragover', (event) => (inviting.value = claim(event) !== null))
useEventListener('dragleave', (event) => (inviting.value &&= event.relatedTarget !== null))
useEventListener('drop', (event) => {
  inviting.value = false
  const transfer = claim(event)
  if (transfer) void toasts.attempt(() => open(transfer))
})
</script>

<template>
  <div v-if="inviting" class="invitation">
    <p class="card">
      {{ $route.path === '/import' ? 'Drop to add these files' : 'Drop to read these files as a new stock' }}
    </p>
  </div>
</template>

<style scoped>
.invitation {
  position: fixed;
  inset: 8px;
  z-index: 50;
  display: grid;
  place-items: center;
  border: 2px dashed var(--accent);
  border-radius: var(--radius-large);
  background: color-mix(in srgb, var(--accent-soft) 80%, transparent);
  font-size: 17px;
  font-weight: 600;
  pointer-events: none;
}
</style>
