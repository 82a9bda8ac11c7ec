<script setup lang="ts">
import { computed } from 'vue'
import FitErrorPanel from '../fit/FitErrorPanel.vue'
import { useOpenFit } from '../fit/live-fit'
import FitReportGaps from './FitReportGaps.vue'
import ReportPane from './ReportPane.vue'

const props = defineProps<{ stockId: number }>()
const fit = useOpenFit(props.stockId)
const keptAs = computed(() => fit.draft?.keptAs)
</script>

<template>
  <FitErrorPanel v-if="fit.state === 'failed' || fit.state === 'cancelled'" :stock-id="stockId" />
  <ReportPane
    v-else-if="fit.draft && fit.state !== 'fitting'"
    :subject="keptAs ? { id: keptAs } : { stockId }"
    :edition="fit.draft"
    :note="keptAs ? undefined : 'This is the draft fit. Saving its report also keeps it as a run.'"
    :keep="() => fit.keep()"
  >
    <FitReportGaps
      :target="fit.target"
      :fit="fit.draft"
      @done="(source, analyses) => fit.append(source, analyses)"
    />
  </ReportPane>
  <p v-else class="page row muted" role="status"><span class="spinner" />Fitting the stock for its report…</p>
</template>
