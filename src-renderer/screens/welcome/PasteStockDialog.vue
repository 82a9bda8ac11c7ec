<script setup lang="ts">
import type { EncodedFile } from '@shared/api'
import { computed, reactive } from 'vue'
import { textFile } from '../../client'
import AppDialog from '../../components/AppDialog.vue'
import AppIcon from '../../components/AppIcon.vue'
import TextField from '../../components/fields/TextField.vue'

const props = defineProps<{ pasted: string }>()
const emit = defineEmits<{ close: []; read: [files: EncodedFile[]] }>()

// The reader proposes each table's role from its file's name.
const tables = reactive([
  { label: 'Catch at age', file: 'catch.tsv', text: props.pasted },
  { label: 'Natural mortality, if known', file: 'mortality.tsv', text: '' },
  { label: 'Survey indices', file: 'survey.tsv', text: '' },
])
const filled = computed(() => tables.filter(({ text }) => text.trim()))

function addSurvey(): void {
  const number = tables.length - 1
  tables.push({ label: `Survey ${number}`, file: `survey ${number}.tsv`, text: '' })
}

function read(): void {
  emit(
    'read',
    filled.value.map(({ file, text }) => textFile(file, text)),
  )
}
</script>

<template>
  <AppDialog
    open
    wide
    title="Paste from a spreadsheet"
    description="Copy each table with its years and ages, and paste it into its box. You will see how it was read before anything is stored."
    submit-label="Read the tables"
    :submit-disabled="!filled.length"
    @update:open="emit('close')"
    @submit="read"
  >
    <TextField
      v-for="table in tables"
      :key="table.file"
      v-model="table.text"
      class="cells"
      :label="table.label"
      :rows="4"
      wrap="off"
      spellcheck="false"
    />
    <div>
      <button type="button" class="button quiet small" @click="addSurvey">
        <AppIcon name="plus" />Another survey
      </button>
    </div>
  </AppDialog>
</template>

<style>
.input.cells {
  font: var(--text-small) / 1.5 var(--font-mono);
  tab-size: 10;
}
</style>
