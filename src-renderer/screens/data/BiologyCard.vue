<script setup lang="ts">
import { span } from '@shared/numbers'
import { describePlace } from '@shared/stock/messages'
import { BIOLOGY_TABLES, type Place } from '@shared/stock/stock'
import { tableTitle } from '@shared/stock/tables'
import { computed } from 'vue'
import { useDataEditor } from './data-editor'

const { stock, panes } = useDataEditor()

const rows = computed(() =>
  BIOLOGY_TABLES.map((table) => ({
    table,
    title: tableTitle({ table }),
    cells: stock.value?.biology?.[table]?.cells,
    fault: stock.value?.unreadable?.find((one) => one.table === table),
  })),
)
const lacksSsb = computed(() => !stock.value?.biology?.stockWeight || !stock.value.biology.maturity)
const show = (place: Place): void => panes.showPlace({ ...place, line: place.line ?? 1 }, true)
</script>

<template>
  <section class="card side-card" aria-label="For the state-space model">
    <h2>For the state-space model</h2>
    <ul class="plain-list small">
      <li v-for="{ table, title, cells, fault } in rows" :key="table">
        <div class="row">
          <span class="grow">{{ title }}</span>
          <button
            v-if="cells"
            class="link numeric"
            :title="`Show the table: ${title}`"
            @click="panes.showCell({ ...cells[0], table }, true)"
          >
            {{ span(cells.map(({ year }) => year)) }}
          </button>
          <span v-else-if="fault" class="badge warning">Cannot be read</span>
          <span v-else class="muted">{{ table.endsWith('Spawning') ? 'None: taken as 0' : 'None' }}</span>
        </div>
        <p v-if="fault" class="muted">
          {{ fault.cause }} {{ fault.remedy }}
          <button v-if="fault.place" class="link" @click="show(fault.place)">
            {{ describePlace(fault.place) }}
          </button>
        </p>
      </li>
      <li class="row">
        <span class="grow">SAM configuration</span>
        <span v-if="stock?.configurations?.length" class="files">
          <button v-for="{ file } in stock.configurations" :key="file" class="link" @click="show({ file })">
            {{ file }}
          </button>
        </span>
        <span v-else class="muted">None</span>
      </li>
    </ul>
    <p v-if="lacksSsb" class="muted small">To get SSB, add stock weights and maturity under Files.</p>
  </section>
</template>

<style scoped>
li {
  padding: 3px 0;
  overflow-wrap: anywhere;
}

.files {
  display: grid;
  justify-items: end;
}
</style>
