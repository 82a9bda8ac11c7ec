<script setup lang="ts">
/** What can be done with the rivals or the consequences, under their section. It also starts them. */
import type { FitTarget } from '@shared/api'
import { faultOf } from '@shared/results/verdict'
import { RUNG_LABELS } from '@shared/results/rivals'
import type { Fit, PostFitAnalyses } from '@shared/runs/fit/schema'
import { CONSEQUENCES_SECTION } from '@shared/runs/fit/view/state-space/consequences'
import { RIVALS_SECTION } from '@shared/runs/fit/view/state-space/rivals'
import type { FitSettings } from '@shared/settings/fit'
import { RUNG_IDS, rungChoices, type RungId } from '@shared/settings/state-space/rungs'
import { computed } from 'vue'
import AnalysisProgress from './AnalysisProgress.vue'
import ConsequenceTools from './ConsequenceTools.vue'

const { fit, target } = defineProps<{ section: string; target: FitTarget; fit: Fit }>()
const emit = defineEmits<{
  done: [fit: Fit, analyses: PostFitAnalyses]
  open: [settings: FitSettings, what: string]
}>()
const done = (source: Fit, analyses: PostFitAnalyses): void => emit('done', source, analyses)
const automatic = computed(() => 'stockId' in target && !faultOf(fit.result))

function open(id: RungId): void {
  const { settings } = fit
  if (settings.model.family === 'state-space')
    emit(
      'open',
      { ...settings, model: rungChoices(settings.model, id) },
      `the settings of the rung “${RUNG_LABELS[id]}”`,
    )
}
</script>

<template>
  <template v-if="section === RIVALS_SECTION">
    <div v-if="fit.rivals" class="row rungs" role="group" aria-label="Open a rung as a fit">
      <span class="muted small">Open as a fit:</span>
      <button v-for="id in RUNG_IDS" :key="id" type="button" class="button small" @click="open(id)">
        {{ RUNG_LABELS[id] }}
      </button>
    </div>
    <AnalysisProgress v-else name="rivals" :target :fit :automatic @done="done" />
  </template>
  <template v-else-if="section === CONSEQUENCES_SECTION">
    <ConsequenceTools v-if="fit.consequences" :target :fit @done="done" />
    <!-- The rivals go first, since they join the verdict. -->
    <AnalysisProgress
      v-else
      :key="String(Boolean(fit.rivals))"
      name="consequences"
      :target
      :fit
      :automatic="automatic && Boolean(fit.rivals)"
      @done="done"
    />
  </template>
</template>

<style scoped>
.rungs {
  flex-wrap: wrap;
}
</style>
