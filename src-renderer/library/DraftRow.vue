<script setup lang="ts">
import type { StockSummary } from '@shared/results/runs'
import LibraryRow from './LibraryRow.vue'
import { describeEstimate, draftMarks, stockMarks } from './marks'

defineProps<{ stock: StockSummary; alone?: boolean }>()
</script>

<template>
  <LibraryRow
    v-if="stock.draft?.keptAs === null"
    :to="`/stocks/${stock.id}/fit`"
    name="Draft fit"
    :facts="[describeEstimate(stock.draft.estimate), alone ? stock.name : 'not kept yet']"
    :marks="[...(alone ? stockMarks(stock) : []), ...draftMarks(stock)]"
  />
</template>
