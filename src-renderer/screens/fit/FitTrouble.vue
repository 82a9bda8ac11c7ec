<script setup lang="ts">
import CalloutBox from '../../components/CalloutBox.vue'
import ProblemList from '../../components/ProblemList.vue'
import { useLiveFit } from './live-fit'

const props = defineProps<{ stockId: number }>()
const fit = useLiveFit(props.stockId)
</script>

<template>
  <div v-if="fit.state === 'failed' || fit.state === 'cancelled'" class="stack">
    <ProblemList v-if="fit.state === 'failed'" :problems="fit.problems" />
    <CalloutBox v-else tone="warning" title="The fit was cancelled">
      Change a setting, or fit again with these.
    </CalloutBox>
    <div class="row actions">
      <button class="button primary" @click="fit.retry()">Fit again</button>
      <button v-if="fit.draft" class="button" @click="fit.change(fit.draft.settings)">
        Go back to the last settings
      </button>
      <RouterLink v-if="fit.state === 'failed'" class="button" :to="`/stocks/${stockId}/data`"
        >Check the data</RouterLink
      >
    </div>
  </div>
</template>

<style scoped>
.actions {
  flex-wrap: wrap;
}
</style>
