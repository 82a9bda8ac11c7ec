<script setup lang="ts">
import { useEventListener } from '@vueuse/core'
import AppIcon from '../../components/AppIcon.vue'
import { useDataEditor } from './data-editor'

const { canUndo, canRedo, undo, redo } = useDataEditor().history

useEventListener('keydown', (event) => {
  const key = event.key.toLowerCase()
  // A text field keeps its own undo.
  const isTyping =
    event.target instanceof Element && event.target.matches('input:not([type=checkbox]), textarea')
  if (!(event.ctrlKey || event.metaKey) || isTyping || (key !== 'z' && key !== 'y')) return
  event.preventDefault()
  if (key === 'y' || event.shiftKey) redo()
  else undo()
})
</script>

<template>
  <div class="row">
    <button class="button quiet icon" aria-label="Undo" title="Undo" :disabled="!canUndo" @click="undo">
      <AppIcon name="undo" />
    </button>
    <button class="button quiet icon" aria-label="Redo" title="Redo" :disabled="!canRedo" @click="redo">
      <AppIcon name="undo" class="mirrored" />
    </button>
  </div>
</template>

<style scoped>
.row {
  gap: 0;
}

.mirrored {
  scale: -1 1;
}
</style>
