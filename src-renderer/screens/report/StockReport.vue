<script setup lang="ts">
import type { EncodedFile } from '@shared/api'
import { fitView } from '@shared/views/fit'
import { computed } from 'vue'
import { api } from '../../client'
import FitTrouble from '../fit/FitTrouble.vue'
import { useOpenFit } from '../fit/use-open-fit'
import ReportPane from './ReportPane.vue'

const props = defineProps<{ stockId: number }>()
const fit = useOpenFit(props.stockId)
const view = computed(() => fit.draft && fitView(fit.draft))

function preview(sections: string[]): Promise<EncodedFile> {
  const id = fit.draft?.keptAs
  return id
    ? api.call('reports.render', { id, format: 'html', sections })
    : api.call('reports.preview', { stockId: props.stockId, sections })
}
</script>

<template>
  <FitTrouble v-if="fit.state === 'failed' || fit.state === 'cancelled'" :stock-id="stockId" />
  <ReportPane
    v-else-if="view && fit.state !== 'fitting'"
    :view="view"
    :edition="fit.draft"
    :note="fit.draft?.keptAs ? undefined : 'This is the draft fit. Saving its report also keeps it as a run.'"
    :preview="preview"
    :run-id="() => fit.keep()"
  />
  <p v-else class="page row muted" role="status"><span class="spinner" />Fitting the stock for its report…</p>
</template>
