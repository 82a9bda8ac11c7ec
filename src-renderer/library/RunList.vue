<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { api } from '../client'
import { useLoaded } from '../composables/use-loaded'
import { useLibrary } from '../stores/library'
import RunRow from './RunRow.vue'

const MORE_RUNS = 50

/** A null `stockId` lists studies; without one, runs of every kind. */
const {
  stockId = undefined,
  search = undefined,
  first = 8,
  empty = undefined,
} = defineProps<{
  stockId?: number | null
  search?: string
  first?: number
  empty?: string
}>()
const library = useLibrary()
const limit = ref(first)
watch(
  () => search,
  () => (limit.value = first),
)

const { value: page, problems } = useLoaded(
  () => api.call('runs.list', { stockId, search, limit: limit.value }),
  [() => library.revision, () => search, limit],
)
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
    Show more ({{ hidden.toLocaleString('en') }} older)
  </button>
</template>

<style scoped>
.note {
  padding: 4px 8px;
  overflow-wrap: anywhere;
}
</style>
