<script setup lang="ts">
import { formatCell } from '@shared/views/table-text'
import type { Table } from '@shared/views/tree'
import { grouped } from '@shared/numbers'
import { computed, ref } from 'vue'

const PAGE_ROWS = 300

const { table } = defineProps<{ table: Table }>()
const shown = ref(PAGE_ROWS)

/** Runs of neighbouring columns under one heading. */
const groups = computed(() => {
  const runs: { title?: string; start: number; span: number }[] = []
  table.columns.forEach(({ group }, start) => {
    const last = runs.at(-1)
    if (last && last.title === group) last.span++
    else runs.push({ title: group, start, span: 1 })
  })
  return runs
})

const classes = computed(() =>
  table.columns.map((_, column) => ({
    number: table.rows.some((row) => typeof row[column] === 'number'),
    divided: column > 0 && groups.value.some(({ start }) => start === column),
  })),
)
</script>

<template>
  <div class="scroller" tabindex="0" role="group" :aria-label="table.title">
    <table :aria-label="table.title">
      <thead>
        <tr v-if="groups.some(({ title }) => title)">
          <component
            :is="group.title ? 'th' : 'td'"
            v-for="group in groups"
            :key="group.start"
            class="group"
            :class="{ divided: group.start > 0 }"
            :colspan="group.span"
          >
            {{ group.title }}
          </component>
        </tr>
        <tr>
          <component
            :is="column.title ? 'th' : 'td'"
            v-for="(column, index) in table.columns"
            :key="index"
            :class="classes[index]"
          >
            {{ column.title }}
          </component>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, line) in table.rows.slice(0, shown)" :key="line">
          <td v-for="(value, index) in row" :key="index" :class="classes[index]">
            <span
              v-if="table.columns[index].badges"
              class="badge"
              :class="table.columns[index].badges[String(value)]"
              >{{ value }}</span
            >
            <template v-else>{{ formatCell(value, table.columns[index]) }}</template>
          </td>
        </tr>
      </tbody>
    </table>
    <button v-if="table.rows.length > shown" class="button quiet small" @click="shown += PAGE_ROWS">
      Show more ({{ grouped(table.rows.length - shown) }} rows left)
    </button>
  </div>
</template>

<style scoped>
.scroller {
  max-height: 480px;
  overflow: auto;
}

table {
  width: 100%;
  border-spacing: 0;
  font-size: 12.5px;
  font-variant-numeric: normal;
}

thead {
  position: sticky;
  top: 0;
  background: var(--surface);
  color: var(--muted);
  vertical-align: bottom;
}

th,
td {
  padding: 4px 8px;
  text-align: left;
}

th {
  font-weight: 500;
}

thead tr:last-child > * {
  border-bottom: 1px solid var(--border-strong);
}

tbody tr + tr td {
  border-top: 1px solid var(--border);
}

tbody tr:hover {
  background: var(--sunken);
}

.group {
  padding-bottom: 0;
  color: var(--text);
  font-weight: 600;
  text-align: center;
}

.number {
  text-align: right;
}

td.number {
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}

.number + :not(.number) {
  padding-left: 20px;
}

.divided {
  border-left: 1px solid var(--border);
}
</style>
