<script setup lang="ts">
import FitErrorPanel from '../fit/FitErrorPanel.vue'
import { useOpenFit } from '../fit/live-fit'
import ChecksPane from './ChecksPane.vue'
import CohortOnly from './CohortOnly.vue'

const props = defineProps<{ stockId: number }>()
const fit = useOpenFit(props.stockId)
</script>

<template>
  <div v-if="fit.settings?.model.family === 'state-space'" class="page">
    <CohortOnly :stock-id="stockId" subject="The checks are" />
  </div>
  <FitErrorPanel v-else-if="fit.state === 'failed' || fit.state === 'cancelled'" :stock-id="stockId" />
  <ChecksPane
    v-else-if="fit.draft && fit.state === 'ready'"
    :target="fit.target"
    :fit="fit.draft"
    @done="(source, analyses) => fit.append(source, analyses)"
  />
  <p v-else class="page row muted" role="status"><span class="spinner" />Fitting the stock for its checks…</p>
</template>
