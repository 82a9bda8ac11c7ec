<script setup lang="ts">
import { computed, onScopeDispose, ref } from 'vue'
import { useRoute } from 'vue-router'
import { api } from '../../client'
import EmptyState from '../../components/EmptyState.vue'
import { useLoaded } from '../../composables/use-loaded'
import VersionEditor from './VersionEditor.vue'

const { stockId } = defineProps<{ stockId: number }>()
const route = useRoute()
/** In the address, so that a run can link to the data it used. Without it, the newest. */
const version = computed(() => Number(route.query.version) || undefined)
const unsaved = ref(false)

const {
  value: saved,
  problems,
  reload,
} = useLoaded(() => api.call('stocks.get', { id: stockId, version: version.value }), [() => stockId, version])

// Another window or command may save a version. It is shown unless that would sweep away edits made here.
onScopeDispose(
  api.subscribe(({ type }) => {
    if (type === 'library-changed' && !unsaved.value) void reload()
  }),
)
</script>

<template>
  <VersionEditor
    v-if="saved"
    :key="`${saved.id} ${saved.version} ${saved.latestVersion}`"
    :saved="saved"
    @unsaved="unsaved = $event"
    @saved="reload"
  />
  <EmptyState v-else-if="problems.length > 0" title="These data could not be opened" :problems="problems">
    <RouterLink v-if="version" class="button" :to="{ query: {} }">Show the newest version</RouterLink>
    <button v-else class="button" @click="reload">Try again</button>
  </EmptyState>
</template>
