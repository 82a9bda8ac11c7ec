<script setup lang="ts">
import { grouped } from '@shared/numbers'
import { computed, ref, watch } from 'vue'
import { api } from '../client'
import { useLoaded } from '../composables/use-loaded'
import { useStoredItems } from '../stores/stored-items'
import RunRow from './RunRow.vue'

const MORE_RUNS = 50

/** A list of runs. A null `stockId` lists those that have no stock, such as studies; an undefined one lists all. */
const props = defineProps<{
  stockId?: number | null
  kind?: string
  exceptKind?: string
  search?: string
  first: number
  empty?: string
}>()
const storedItems = useStoredItems()
const limit = ref(props.first)
watch(
  () => props.search,
  () => (limit.value = props.first),
)

const { value: page, problems } = useLoaded(() => {
  const { stockId, kind, exceptKind, search } = props
  return api.call('runs.list', { stockId, kind, exceptKind, search, limit: limit.value })
}, [() => storedItems.revision, () => props.search, limit])
const hidden = computed(() => (page.value ? page.value.total - page.value.runs.length : 0))
</script>

<template>
  <ul v-if="page?.runs.length" class="plain-list">
    <li v-for="run in page.runs" :key="run.id"><RunRow :run="run" :alone="stockId === undefined" /></li>
  </ul>
  <p v-else-if="problems.length" class="note muted small">
    The runs could not be listed. {{ problems[0].cause }}
  </p>
  <p v-else-if="page && empty" class="note muted small">{{ empty }}</p>
  <button v-if="hidden > 0" class="button quiet small" @click="limit += MORE_RUNS">
    Show more ({{ grouped(hidden) }} older)
  </button>
</template>

<style scoped>
.note {
  padding: 4px 8px;
  overflow-wrap: anywhere;
}
</style>
