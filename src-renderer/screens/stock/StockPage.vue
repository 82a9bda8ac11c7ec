<script setup lang="ts">
import type { StockSummary } from '@shared/results/runs'
import { computed, ref } from 'vue'
import { useRoute } from 'vue-router'
import { api } from '../../client'
import ActionMenu from '../../components/ActionMenu.vue'
import CalloutBox from '../../components/CalloutBox.vue'
import EmptyState from '../../components/EmptyState.vue'
import PageFrame from '../../components/PageFrame.vue'
import MarkList from '../../sidebar/MarkList.vue'
import { stockMarks } from '../../sidebar/marks'
import { useItemMenus } from '../../sidebar/use-item-menus'
import { useStoredItems } from '../../stores/stored-items'
import { useToasts } from '../../stores/toasts'

const { stockId } = defineProps<{ stockId: number }>()
const storedItems = useStoredItems()
const { stockMenu } = useItemMenus()

const route = useRoute()
const toasts = useToasts()

// Another window can delete the stock. The Data tab stays then, since it may hold edits.
const stock = computed<StockSummary | undefined>(
  (before) => storedItems.stock(stockId) ?? (route.path.endsWith('/data') ? before : undefined),
)
async function restore(): Promise<void> {
  await api.call('stocks.restore', { id: stockId })
  await storedItems.refresh()
}
const tabs = computed(() =>
  ['Data', 'Fit', 'Checks', 'Plan', 'Report'].map((label) => ({
    label,
    to: `/stocks/${stockId}/${label.toLowerCase()}`,
  })),
)

// A stock that was stored a moment ago may not be listed yet.
const searching = ref(!stock.value)
if (searching.value) void storedItems.refresh().then(() => (searching.value = false))
</script>

<template>
  <PageFrame v-if="stock" :title="stock.name" :tabs="tabs">
    <template #marks>
      <MarkList :marks="stockMarks(stock)" />
      <span v-if="stock.version > 1" class="badge">Data version {{ stock.version }}</span>
    </template>
    <template #actions><ActionMenu label="Actions for this stock" :items="stockMenu(stock)" /></template>
    <CalloutBox v-if="!storedItems.stock(stockId)" class="deleted" tone="warning">
      This stock was deleted elsewhere. Restore it to save any changes.
      <template #action
        ><button class="button small" @click="toasts.attempt(restore)">Restore</button></template
      >
    </CalloutBox>
    <RouterView />
  </PageFrame>
  <EmptyState
    v-else-if="!searching"
    heading="h1"
    title="This stock is not here"
    text="It was deleted, or belongs to another store. Choose one from the sidebar, or drop its files or its project file in this window."
  >
    <RouterLink class="button primary" to="/">Go to the start</RouterLink>
  </EmptyState>
</template>

<style scoped>
.deleted {
  align-items: center;
  margin: 8px var(--gutter) 0;
}
</style>
