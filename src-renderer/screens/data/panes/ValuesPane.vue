<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { withEdits } from '../draft'
import type { Cursor, GridEntry } from '../grid/sheet'
import SheetGrid from '../grid/SheetGrid.vue'
import { useDataEditor } from '../data-editor'
import type { NamedTable } from '../tables'
import MarkLegend from './MarkLegend.vue'
import PaneFrame from './PaneFrame.vue'
import RefusedEntry from './RefusedEntry.vue'
import { editsFrom, valueSheet } from './value-sheet'

const { draft, change, editable, tables, notices, problems, panes } = useDataEditor()
const { table, cell, notice } = panes
const fault = ref('')
watch([draft, () => table.value?.key], () => (fault.value = ''))

const sheet = computed(
  () => table.value && valueSheet(table.value, draft.value.choices.edits ?? [], notices.value, notice.value),
)
const cursor = computed(() => cell.value && sheet.value?.positionOf(cell.value))
// Move the grid's cursor only when another cell is chosen. A new preview of the same cell must not pull the focus
// back to it.
const target = ref<Cursor | null>(null)
watch(cell, () => (target.value = cursor.value ? { ...cursor.value, focus: cell.value?.focus } : null))

function optionText({ ref: { table: kind }, title, table: own }: NamedTable): string {
  if (kind !== 'survey') return title
  return `${'biomass' in own && own.biomass === true ? 'Biomass index' : 'Survey'}: ${title}`
}

const selected = computed(() => {
  if (!sheet.value || !cursor.value) return undefined
  const { text, marks } = sheet.value.cellAt(cursor.value)
  const remark = sheet.value.noticesAt(cursor.value).at(0)?.message
  return { name: sheet.value.nameOf(cursor.value), text: text || 'blank', edited: marks.edited, remark }
})

function enter(entries: GridEntry[]): void {
  if (!sheet.value) return
  const outcome = editsFrom(sheet.value, entries)
  fault.value = 'fault' in outcome ? outcome.fault : ''
  if ('edits' in outcome) change(withEdits(draft.value, outcome.edits, outcome.edits))
}
</script>

<template>
  <PaneFrame name="values" title="As read">
    <template #head>
      <select
        v-if="table"
        class="input grow"
        aria-label="Table"
        :value="table.key"
        @change="panes.showTable(($event.target as HTMLSelectElement).value)"
      >
        <option v-for="named in tables" :key="named.key" :value="named.key">
          {{ optionText(named) }}
        </option>
      </select>
      <span v-if="table && problems.length > 0" class="badge warning">Before the problem</span>
    </template>

    <SheetGrid
      v-if="table && sheet?.rowCount"
      :key="table.key"
      :sheet="sheet"
      :label="`${table.title} by year and ${table.table.axis}`"
      :editable="editable"
      :cursor="target"
      @enter="enter"
      @move="panes.showCell(sheet.refAt($event))"
    />
    <p v-else>
      {{ table ? 'This table has no values.' : 'The tables appear here once the files can be read.' }}
    </p>

    <template #foot>
      <RefusedEntry v-if="fault" v-model="fault" />
      <div v-else-if="selected" class="row">
        <p class="grow truncate" :title="selected.remark">
          {{ selected.name }}: <strong class="numeric">{{ selected.text }}</strong>
          <span v-if="selected.remark" class="muted"> · {{ selected.remark }}</span>
        </p>
        <button
          v-if="selected.edited && editable && cell"
          class="link"
          @click="change(withEdits(draft, [cell], []))"
        >
          Restore the file’s value
        </button>
      </div>
      <p v-else-if="table" class="muted">
        {{
          editable
            ? 'Select a cell to see where it came from. Type or paste to change it.'
            : 'Select a cell to see where it came from.'
        }}
      </p>
      <MarkLegend v-if="table && !fault" />
    </template>
  </PaneFrame>
</template>
