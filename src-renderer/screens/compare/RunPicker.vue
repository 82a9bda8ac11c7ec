<script setup lang="ts">
import { MAX_COMPARED } from '@shared/api'
import type { RunSummary } from '@shared/runs'
import { grouped } from '@shared/numbers'
import { computed, ref } from 'vue'
import { api } from '../../client'
import CheckField from '../../components/fields/CheckField.vue'
import TextField from '../../components/fields/TextField.vue'
import { useLoaded } from '../../composables/use-loaded'
import { runMarks, verdictText } from '../../sidebar/marks'
import { useStoredItems } from '../../stores/stored-items'

const PAGE_RUNS = 40

const ids = defineModel<number[]>({ required: true })
const storedItems = useStoredItems()
const search = ref('')
const limit = ref(PAGE_RUNS)

const { value: page } = useLoaded(
  () => api.call('runs.list', { search: search.value.trim(), limit: limit.value }),
  [() => storedItems.revision, search, limit],
)
const groups = computed(() => Map.groupBy(page.value?.runs ?? [], ({ stockId }) => stockId))
const hidden = computed(() => (page.value ? page.value.total - page.value.runs.length : 0))

function describe(run: RunSummary): string {
  return [`Run ${run.id}`, verdictText(run), ...runMarks(run).map(({ text }) => text)]
    .filter(Boolean)
    .join(' · ')
}

function toggle(id: number, isChosen: boolean): void {
  ids.value = isChosen ? [...ids.value, id].sort((a, b) => a - b) : ids.value.filter((other) => other !== id)
}
</script>

<template>
  <TextField v-model="search" label="Find runs" type="search" placeholder="Name, note or stock" />
  <template v-for="[stockId, runs] in groups" :key="String(stockId)">
    <h2 class="eyebrow">{{ storedItems.stock(stockId)?.name ?? 'Studies and other runs' }}</h2>
    <fieldset
      v-for="run in runs"
      :key="run.id"
      :disabled="ids.length >= MAX_COMPARED && !ids.includes(run.id)"
    >
      <CheckField
        :label="run.name"
        :help="describe(run)"
        :model-value="ids.includes(run.id)"
        @update:model-value="toggle(run.id, $event)"
      />
    </fieldset>
  </template>
  <p v-if="page?.total === 0" class="muted small">{{ search ? 'No run matches.' : 'No runs yet.' }}</p>
  <button v-if="hidden > 0" class="button quiet small" @click="limit += PAGE_RUNS">
    Show more ({{ grouped(hidden) }} older)
  </button>
</template>

<style scoped>
h2,
fieldset {
  overflow-wrap: anywhere;
}

fieldset {
  min-width: 0;
  margin: 0;
  padding: 0;
  border: 0;
}
</style>
