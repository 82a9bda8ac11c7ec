<script setup lang="ts">
import type { StockVersion } from '@shared/results/runs'
import { computed, ref, shallowRef, watch } from 'vue'
import { useRoute } from 'vue-router'
import { api } from '../../client'
import EmptyState from '../../components/EmptyState.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useStoredItems } from '../../stores/stored-items'
import { useToasts } from '../../stores/toasts'
import { rebaseDraft, type RebasedDraft, type VersionSource } from './rebase-draft'
import type { DataDraft } from './draft'
import VersionEditor from './VersionEditor.vue'

const { stockId } = defineProps<{ stockId: number }>()
const storedItems = useStoredItems()
const route = useRoute()
const toasts = useToasts()
/**
 * The version to show, or undefined for the newest. It is in the URL, so that a run can link to the data that it
 * used.
 */
const version = computed(() => Number(route.query.version) || undefined)
/** The draft with the user's unsaved changes. Undefined while there are none. */
const unsaved = shallowRef<DataDraft>()
const saving = ref(false)
const table = ref<string>()
const shown = shallowRef<{ saved: StockVersion; rebased?: RebasedDraft }>()

watch([() => stockId, version], () => (unsaved.value = undefined), { flush: 'sync' })
const {
  value: stored,
  problems,
  reload,
} = useLoaded(
  // Changes can only be saved on the newest version, whichever the address names.
  () => api.call('stocks.get', { id: stockId, version: unsaved.value ? undefined : version.value }),
  [() => stockId, version, () => storedItems.stock(stockId)?.version],
)

const keyOf = ({ id, version, latestVersion }: StockVersion): string => `${id} ${version} ${latestVersion}`

function versionOf({ id, version, choices }: StockVersion): VersionSource {
  return { choices, sheetsOf: (name) => api.call('files.raw', { stock: { id, version }, files: [], name }) }
}

// Another window or command may save a version. It is shown at once, with the changes made here on top of it.
watch([stored, unsaved, saving], async ([saved, draft], _before, onCleanup) => {
  const base = shown.value?.saved
  if (saving.value || (saved && base && keyOf(saved) === keyOf(base))) return
  if (!draft || !base) shown.value = saved && { saved }
  else if (saved) {
    let isCurrent = true
    onCleanup(() => (isCurrent = false))
    await toasts.attempt(async () => {
      const rebased = await rebaseDraft(draft, versionOf(base), versionOf(saved))
      if (isCurrent) shown.value = { saved, rebased }
    })
  }
})
</script>

<template>
  <VersionEditor
    v-if="shown"
    :key="keyOf(shown.saved)"
    v-model:table="table"
    v-model:saving="saving"
    v-bind="shown"
    @unsaved="unsaved = $event"
  />
  <EmptyState v-else-if="problems.length > 0" title="These data could not be opened" :problems="problems">
    <RouterLink v-if="version" class="button" :to="{ query: {} }">Show the newest version</RouterLink>
    <button v-else class="button" @click="reload">Try again</button>
  </EmptyState>
</template>
