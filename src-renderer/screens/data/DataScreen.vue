<script setup lang="ts">
import type { StockVersion } from '@shared/results/runs'
import { computed, onScopeDispose, ref, shallowRef, watch } from 'vue'
import { useRoute } from 'vue-router'
import { api } from '../../client'
import CalloutBox from '../../components/CalloutBox.vue'
import EmptyState from '../../components/EmptyState.vue'
import { useLoaded } from '../../composables/use-loaded'
import VersionEditor from './VersionEditor.vue'

const { stockId } = defineProps<{ stockId: number }>()
const route = useRoute()
/** In the address, so that a run can link to the data it used. Without it, the newest. */
const version = computed(() => Number(route.query.version) || undefined)
const unsaved = ref(false)
const shown = shallowRef<StockVersion>()

const {
  value: stored,
  problems,
  reload,
} = useLoaded(() => api.call('stocks.get', { id: stockId, version: version.value }), [() => stockId, version])
onScopeDispose(
  api.subscribe(({ type }) => {
    if (type === 'library-changed') void reload()
  }),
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
    :saved="shown"
    @unsaved="unsaved = $event"
  >
    <template v-if="stored && stored.latestVersion > shown.latestVersion" #overtaken>
      <CalloutBox tone="warning">
        Version {{ stored.latestVersion }} was saved elsewhere while you were editing. Saving makes a newer
        one with your changes in place of its own; discarding shows it.
      </CalloutBox>
    </template>
  </VersionEditor>
  <EmptyState v-else-if="problems.length > 0" title="These data could not be opened" :problems="problems">
    <RouterLink v-if="version" class="button" :to="{ query: {} }">Show the newest version</RouterLink>
    <button v-else class="button" @click="reload">Try again</button>
  </EmptyState>
</template>
