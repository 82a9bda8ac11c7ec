<script setup lang="ts">
import type { EncodedFile } from '@shared/api'
import type { Role } from '@shared/stock/loading'
import { computed, reactive } from 'vue'
import { textFile } from '../../client'
import AppIcon from '../../components/AppIcon.vue'
import TextField from '../../components/fields/TextField.vue'
import PasteDialog from '../data/files/PasteDialog.vue'
import type { Roles } from '../data/import-store'

const props = defineProps<{ pasted: string }>()
const emit = defineEmits<{ close: []; read: [files: EncodedFile[], roles: Roles] }>()

const tables = reactive<{ label: string; file: string; role: Role; text: string }[]>([
  { label: 'Catch at age', file: 'catch.tsv', role: 'catch', text: props.pasted },
  { label: 'Natural mortality, if known', file: 'mortality.tsv', role: 'mortality', text: '' },
  { label: 'Survey indices', file: 'survey.tsv', role: 'survey', text: '' },
])
const filled = computed(() => tables.filter(({ text }) => text.trim()))

function addSurvey(): void {
  const number = tables.length - 1
  tables.push({ label: `Survey ${number}`, file: `survey ${number}.tsv`, role: 'survey', text: '' })
}

function read(): void {
  emit(
    'read',
    filled.value.map(({ file, text }) => textFile(file, text)),
    Object.fromEntries(filled.value.map(({ file, role }) => [file, role])),
  )
}
</script>

<template>
  <PasteDialog
    title="Paste from a spreadsheet"
    description="Copy each table with its years and ages, and paste it into its box. You will see how it was read before anything is stored."
    submit-label="Read the tables"
    :submit-disabled="!filled.length"
    :has-text="filled.length > 0"
    @close="emit('close')"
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
  </PasteDialog>
</template>

<style>
.input.cells {
  font: var(--text-small) / 1.5 var(--font-mono);
  tab-size: 10;
}
</style>
