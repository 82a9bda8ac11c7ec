<script setup lang="ts">
import { computed } from 'vue'
import CalloutBox from '../../components/CalloutBox.vue'
import ProblemList from '../../components/ProblemList.vue'
import StructureRemedies from '../state-space/StructureRemedies.vue'
import FamilyButton from './FamilyButton.vue'
import { useLiveFit } from './live-fit'

const props = defineProps<{ stockId: number }>()
const fit = useLiveFit(props.stockId)
/** A fault in a setting is put right in the form, not by another model. */
const isOfSettings = computed(() => fit.problems.every(({ code }) => code === 'model-option'))
</script>

<template>
  <div v-if="fit.state === 'failed' || fit.state === 'cancelled'" class="trouble stack">
    <ProblemList v-if="fit.state === 'failed'" :problems="fit.problems" />
    <CalloutBox v-else tone="warning" title="The fit was cancelled.">
      <template v-if="fit.draft">The results below are those of the last fit that finished.</template>
      Change a setting, or fit again with these.
    </CalloutBox>
    <div class="row actions">
      <template v-if="fit.state === 'failed' && fit.stock && fit.settings?.model.family === 'state-space'">
        <StructureRemedies
          :model-value="fit.settings.model"
          :stock="fit.stock"
          :problems="fit.problems"
          @update:model-value="fit.changeModel($event)"
        />
        <FamilyButton v-if="!isOfSettings" :stock-id="stockId" family="cohort" />
      </template>
      <RouterLink v-if="fit.state === 'failed'" class="button" :to="`/stocks/${stockId}/data`"
        >Go to the data</RouterLink
      >
      <button class="button" @click="fit.retry()">Fit again</button>
      <button v-if="fit.draft" class="button" @click="fit.change(fit.draft.settings)">
        Go back to the last settings
      </button>
    </div>
  </div>
</template>

<style scoped>
/* It stays in sight however far down the old results are scrolled. */
.trouble {
  position: sticky;
  top: 0;
  z-index: 2;
  max-height: 60%;
  padding: 12px var(--gutter);
  overflow-y: auto;
  gap: 10px;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}

.actions {
  flex-wrap: wrap;
}
</style>
