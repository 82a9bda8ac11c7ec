<script setup lang="ts">
import type { RunSummary } from '@shared/runs'
import { computed } from 'vue'
import { useRoute } from 'vue-router'
import { useStoredItems } from '../stores/stored-items'
import SidebarRow from './SidebarRow.vue'
import { describeTime, runMarks, stockMarks, verdictText } from './marks'
import { useItemMenus } from './use-item-menus'

/** Set `alone` when the run is not listed under its stock. The row then names the stock. */
const { run, alone } = defineProps<{ run: RunSummary; alone?: boolean }>()
const route = useRoute()
const storedItems = useStoredItems()
const { runMenu } = useItemMenus()

const stock = computed(() => (alone ? storedItems.stock(run.stockId) : undefined))
const share = computed(() => {
  const study = run.status === 'running' ? storedItems.progress.get(run.id)?.study : undefined
  return study && `${Math.floor((100 * study.finished) / study.total)}%`
})
</script>

<template>
  <SidebarRow
    :to="`/runs/${run.id}`"
    :name="run.name"
    :facts="[verdictText(run), stock?.name ?? share ?? describeTime(run.createdAt).replaceAll(' ', '\u00a0')]"
    :marks="[...stockMarks(stock), ...runMarks(run)]"
    :menu="runMenu(run)"
    :current="Number(route.params.runId) === run.id"
  />
</template>
