<script setup lang="ts">
import { range } from '@shared/numbers'
import { PEELS, usualPeels } from '@shared/settings/fit'
import { LABELS } from '@shared/settings/labels'
import { computed } from 'vue'
import FitErrorPanel from '../fit/FitErrorPanel.vue'
import { useOpenFit } from '../fit/live-fit'
import ChecksPane from './ChecksPane.vue'

const props = defineProps<{ stockId: number }>()
const fit = useOpenFit(props.stockId)
const PEEL_COUNTS = range(PEELS.max - PEELS.min + 1).map((offset) => PEELS.min + offset)
const peels = computed({
  get: () => fit.settings && (fit.settings.peels ?? usualPeels(fit.settings.model)),
  set: (count) => fit.settings && fit.change({ ...fit.settings, peels: count }),
})
</script>

<template>
  <div>
    <div v-if="fit.settings" class="row peels">
      <label for="peels">{{ LABELS.peels }}</label>
      <select id="peels" v-model="peels" class="input">
        <option v-for="count in PEEL_COUNTS" :key="count" :value="count">{{ count }}</option>
      </select>
      <span class="muted">Changing this fits and checks the stock again.</span>
    </div>
    <FitErrorPanel v-if="fit.state === 'failed' || fit.state === 'cancelled'" :stock-id="stockId" />
    <ChecksPane
      v-else-if="fit.draft && fit.state === 'ready'"
      :target="fit.target"
      :fit="fit.draft"
      @done="(source, analyses) => fit.append(source, analyses)"
    />
    <p v-else class="page row muted" role="status">
      <span class="spinner" />Fitting the stock for its checks…
    </p>
  </div>
</template>

<style scoped>
.peels {
  padding: 12px var(--gutter) 0;
}

.peels select {
  width: auto;
}
</style>
