<script setup lang="ts">
import type { StockSummary } from '@shared/results/runs'
import SidebarRow from './SidebarRow.vue'
import { draftMarks, stockMarks, verdictText } from './marks'

defineProps<{ stock: StockSummary; alone?: boolean }>()
</script>

<template>
  <SidebarRow
    v-if="stock.draft?.keptAs === null"
    :to="`/stocks/${stock.id}/fit`"
    name="Draft fit"
    :facts="[verdictText(stock.draft), alone ? stock.name : 'not kept yet']"
    :marks="[...(alone ? stockMarks(stock) : []), ...draftMarks(stock)]"
  />
</template>
