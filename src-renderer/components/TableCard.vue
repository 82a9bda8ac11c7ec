<script setup lang="ts">
import { tableToCsv, tableToTsv } from '@shared/views/table-text'
import type { Table } from '@shared/views/tree'
import { grouped } from '@shared/numbers'
import { ref } from 'vue'
import { saveFile, textFile } from '../client'
import { useFileName } from '../composables/use-file-name'
import { useToasts } from '../stores/toasts'
import AppIcon from './AppIcon.vue'
import CaveatLine from './CaveatLine.vue'
import DataTable from './DataTable.vue'

const { table } = defineProps<{ table: Table }>()
const toasts = useToasts()
const fileName = useFileName()
const unfolded = ref(false)

async function copy(): Promise<void> {
  await navigator.clipboard.writeText(tableToTsv(table))
  toasts.show(`Copied “${table.title}”. Paste it into a spreadsheet.`)
}

async function save(): Promise<void> {
  await saveFile(textFile(await fileName(table.id, 'csv'), tableToCsv(table)))
}
</script>

<template>
  <div class="card table-card">
    <div class="row heading">
      <button
        v-if="table.detail"
        class="fold row grow"
        :aria-expanded="unfolded"
        @click="unfolded = !unfolded"
      >
        <AppIcon name="chevron" :size="13" />{{ table.title }}
        <span class="muted small count">{{ grouped(table.rows.length) }} rows</span>
      </button>
      <p v-else class="grow">{{ table.title }}</p>
      <button
        class="button quiet small"
        :aria-label="`Copy table: ${table.title}`"
        @click="toasts.attempt(copy)"
      >
        <AppIcon name="copy" :size="14" />Copy
      </button>
      <button
        class="button quiet small"
        :aria-label="`Save as CSV: ${table.title}`"
        @click="toasts.attempt(save)"
      >
        <AppIcon name="download" :size="14" />CSV
      </button>
    </div>
    <template v-if="unfolded || !table.detail">
      <CaveatLine v-if="table.caveat" :text="table.caveat" />
      <DataTable :table="table" />
      <p v-if="table.caption" class="muted small">{{ table.caption }}</p>
    </template>
  </div>
</template>

<style scoped>
.table-card {
  display: flex;
  flex-direction: column;
  gap: 6px;
  padding: 10px 14px;
}

.heading {
  margin-right: -6px;
  gap: 0;
  font-weight: 600;
  overflow-wrap: anywhere;
}

.fold {
  min-height: 26px;
  padding: 0;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  text-align: left;
  cursor: pointer;
}

.fold[aria-expanded='true'] svg {
  rotate: 90deg;
}

.count {
  font-weight: 400;
}
</style>
