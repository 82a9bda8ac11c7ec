<script setup lang="ts">
import type { FitTarget } from '@shared/api'
import type { PostFitAnalyses, Fit } from '@shared/runs/fit/schema'
import { checksSections } from '@shared/runs/fit/view/checks'
import { lesserWarnings } from '@shared/runs/fit/view/warnings'
import { computed } from 'vue'
import CalloutBox from '../../components/CalloutBox.vue'
import ViewNodes from '../../components/ViewNodes.vue'
import AnalysisProgress from './AnalysisProgress.vue'

const props = defineProps<{ target: FitTarget; fit: Fit }>()
const emit = defineEmits<{ done: [fit: Fit, analyses: PostFitAnalyses] }>()
const nodes = computed(() => checksSections(props.fit).at(0)?.children)
const warnings = computed(() => lesserWarnings(props.fit.result.warnings.map(({ code }) => code)))
</script>

<template>
  <div class="page stack">
    <CalloutBox
      v-if="warnings.length > 0"
      class="warnings"
      tone="warning"
      title="The fit has warnings of its own."
    >
      {{ warnings.join('. ') }}. They are explained with its results.
    </CalloutBox>
    <ViewNodes v-if="nodes" :nodes="nodes" />
    <template v-else>
      <p class="about">
        The checks refit the model some hundreds of times: to simulated data, with years and surveys left out,
        and from other starting values. They go on while you look at something else.
      </p>
      <AnalysisProgress
        name="checks"
        :target="target"
        :fit="fit"
        automatic
        @done="(source, analyses) => emit('done', source, analyses)"
      />
    </template>
  </div>
</template>

<style scoped>
.warnings {
  max-width: 1320px;
}

.about {
  max-width: 720px;
}
</style>
