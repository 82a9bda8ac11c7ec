<script setup lang="ts">
/** Says if a fit's report still lacks the calibration or the checks, and offers to run them. */
import type { FitTarget } from '@shared/api'
import type { PostFitAnalyses, Fit } from '@shared/runs/fit/schema'
import { verdictOf } from '@shared/results/verdict'
import { computed } from 'vue'
import CalloutBox from '../../components/CalloutBox.vue'
import AnalysisProgress from '../analyses/AnalysisProgress.vue'

const { fit } = defineProps<{ target: FitTarget; fit: Fit }>()
const emit = defineEmits<{ done: [fit: Fit, analyses: PostFitAnalyses] }>()
const done = (source: Fit, analyses: PostFitAnalyses): void => emit('done', source, analyses)
const isProvisional = computed(() => verdictOf(fit).provisional)
</script>

<template>
  <div v-if="isProvisional || !fit.checks" class="gaps">
    <CalloutBox v-if="isProvisional" tone="warning">
      The verdict is provisional until the fit is calibrated.
      <template #action>
        <AnalysisProgress name="calibration" :target :fit :automatic="'stockId' in target" @done="done" />
      </template>
    </CalloutBox>
    <CalloutBox v-if="!fit.checks" tone="info">
      The report has no checks yet.
      <template #action><AnalysisProgress name="checks" :target :fit @done="done" /></template>
    </CalloutBox>
  </div>
</template>

<style scoped>
.gaps {
  display: grid;
  gap: 6px;
  padding: 8px var(--gutter);
  border-bottom: 1px solid var(--border);
}

.gaps > .callout {
  align-items: center;
}
</style>
