<script setup lang="ts">
import { ref } from 'vue'
import { pickFiles } from '../../../client'
import AppIcon from '../../../components/AppIcon.vue'
import { useToasts } from '../../../stores/toasts'
import { useDataEditor } from '../data-editor'
import { addFiles } from './add-files'
import PasteTableDialog from './PasteTableDialog.vue'

defineProps<{ small?: boolean }>()
const editor = useDataEditor()
const toasts = useToasts()
const pasting = ref(false)

function pick(kind: 'files' | 'folder'): Promise<void> {
  return toasts.attempt(async () => addFiles(editor, await pickFiles(kind)))
}
</script>

<template>
  <div class="row">
    <button class="button" :class="{ small }" @click="pick('files')"><AppIcon name="file" />Add files</button>
    <button class="button" :class="{ small }" @click="pick('folder')">
      <AppIcon name="folder" />Add folder
    </button>
    <button class="button" :class="{ small }" @click="pasting = true">
      <AppIcon name="clipboard" />Paste table
    </button>
    <PasteTableDialog v-if="pasting" v-model:open="pasting" />
  </div>
</template>

<style scoped>
.row {
  flex-wrap: wrap;
  gap: 6px;
}
</style>
