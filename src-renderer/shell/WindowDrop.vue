<script setup lang="ts">
import { isProjectFile } from '@shared/project-file'
import { useEventListener } from '@vueuse/core'
import { ref } from 'vue'
import { filesFromDrop } from '../client'
import { useOpenActions } from '../sidebar/use-open-actions'
import { useToasts } from '../stores/toasts'
import { dropTarget, type DropTarget } from './drop-target'

const toasts = useToasts()
const { openFiles } = useOpenActions()
const inviting = ref(false)
const isOverSidebar = ref(false)

/**
 * Takes a drag event that carries files, and returns its data. Null if it has none, or a screen has already handled
 * it.
 */
function claim(event: DragEvent): DataTransfer | null {
  if (event.defaultPrevented || !event.dataTransfer?.types.includes('Files')) return null
  event.preventDefault()
  return event.dataTransfer
}

async function open(transfer: DataTransfer, target?: DropTarget): Promise<void> {
  const files = await filesFromDrop(transfer)
  if (!files.length) toasts.show('There were no files in that. Drop data files, or a folder that holds them.')
  else if (target && !files.every(({ name }) => isProjectFile(name))) await target.take(files)
  else await openFiles(files)
}

const isInSidebar = ({ target }: Event): boolean =>
  target instanceof Element && target.closest('.shell > :not(main)') !== null

useEventListener('dragover', (event) => {
  inviting.value = claim(event) !== null
  isOverSidebar.value = isInSidebar(event)
})
useEventListener('dragleave', (event) => (inviting.value &&= event.relatedTarget !== null))
useEventListener('drop', (event) => {
  inviting.value = false
  const transfer = claim(event)
  if (transfer) void toasts.attempt(() => open(transfer, isInSidebar(event) ? undefined : dropTarget.value))
})
</script>

<template>
  <div v-if="inviting" class="invitation" :class="{ split: dropTarget }">
    <template v-if="dropTarget">
      <div :class="{ chosen: isOverSidebar }"><p class="card">Drop here for a new stock</p></div>
      <div :class="{ chosen: !isOverSidebar }">
        <p class="card">{{ dropTarget.invitation }}</p>
      </div>
    </template>
    <div v-else class="chosen">
      <p class="card">
        {{
          $route.path === '/import' ? 'Drop to add these files' : 'Drop to read these files as a new stock'
        }}
      </p>
    </div>
  </div>
</template>

<style scoped>
.invitation {
  position: fixed;
  inset: 0;
  z-index: 50;
  display: grid;
  font-size: 17px;
  font-weight: 600;
  text-align: center;
  pointer-events: none;
}

.split {
  grid-template-columns: var(--sidebar-width) minmax(0, 1fr);
  max-width: var(--shell-width);
  margin: 0 auto;
}

.invitation > div {
  display: grid;
  margin: 8px;
  padding: 12px;
  place-items: center;
  border: 2px dashed var(--border-strong);
  border-radius: var(--radius-large);
  background: color-mix(in srgb, var(--surface) 70%, transparent);
  color: var(--muted);
}

.invitation > .chosen {
  border-color: var(--accent);
  background: color-mix(in srgb, var(--accent-soft) 80%, transparent);
  color: var(--text);
}
</style>
