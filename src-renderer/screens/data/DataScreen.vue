<script setup lang="ts">
import type { StockVersion } from '@shared/results/runs'
import { computed, ref, shallowRef, watch } from 'vue'
import { useRoute } from 'vue-router'
import { api } from '../../client'
import EmptyState from '../../components/EmptyState.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useLibrary } from '../../stores/library'
import VersionEditor from './VersionEditor.vue'

const { stockId } = defineProps<{ stockId: number }>()
const library = useLibrary()
const route = useRoute()
/** In the address, so that a run can link to the data it used. Without it, the newest. */
const version = computed(() => Number(route.query.version) || undefined)
const unsaved = ref(false)
const table = ref<string>()
const shown = shallowRef<StockVersion>()

const {
  value: stored,
  problems,
  reload,
} = useLoaded(
  () => api.call('stocks.get', { id: stockId, version: version.value }),
  [() => stockId, version, () => library.stock(stockId)?.version],
)

// Another window or command may save a version. It is shown unless that would sweep away edits made here.
watch(version, () => (unsaved.value = false))
watch([stored, unsaved], () => {
  if (!unsaved.value) shown.value = stored.value
})
</script>

<template>
  <VersionEditor
    v-if="shown"
    :key="`${shown.id} ${shown.version} ${shown.latestVersion}`"
    v-model:table="table"
    :saved="shown"
    :newest="stored?.latestVersion ?? shown.latestVersion"
    @unsaved="unsaved = $event"
  />
  <EmptyState v-else-if="problems.length > 0" title="These data could not be opened" :problems="problems">
    <RouterLink v-if="version" class="button" :to="{ query: {} }">Show the newest version</RouterLink>
    <button v-else class="button" @click="reload">Try again</button>
  </EmptyState>
</template>
