<script setup lang="ts">
import { verdictOf } from '@shared/results/verdict'
import { useInterval } from '@vueuse/core'
import { computed, watch } from 'vue'
import { useRouter } from 'vue-router'
import ActionMenu from '../../components/ActionMenu.vue'
import AppIcon from '../../components/AppIcon.vue'
import { INVALID_ENTRIES } from '../../components/fields/invalid-fields'
import { useItemMenus } from '../../sidebar/use-item-menus'
import { useToasts } from '../../stores/toasts'
import AnalysisProgress from '../analyses/AnalysisProgress.vue'
import { useReports } from '../report/reports'
import { useLiveFit } from './live-fit'

/** Most fits end sooner than this, and a Cancel button would only flash. */
const SLOW_SECONDS = 1

const props = defineProps<{ stockId: number }>()
const fit = useLiveFit(props.stockId)
const toasts = useToasts()
const reports = useReports()

const { counter: seconds, ...stopwatch } = useInterval(1000, { controls: true })
watch(
  () => fit.state === 'fitting',
  (fitting) => {
    stopwatch.reset()
    if (fitting) stopwatch.resume()
    else stopwatch.pause()
  },
  { immediate: true },
)

const isSlow = computed(() => seconds.value >= SLOW_SECONDS)
const ready = computed(() => fit.isCurrent)
const keptAs = computed(() => (ready.value ? fit.draft?.keptAs : null))
const status = computed(() => {
  if (fit.state === 'opening') return 'Opening…'
  if (fit.state === 'fitting') return `${(isSlow.value && fit.stage?.doing) || 'Fitting'}…`
  if (fit.hasInvalidEntry) return INVALID_ENTRIES
  if (ready.value) return keptAs.value ? 'Kept' : 'Draft, saved as you go'
  return fit.draft ? 'Showing an earlier fit' : 'Not fitted'
})

const router = useRouter()
const { exportToR } = useItemMenus()
const compare = async (): Promise<unknown> => router.push(`/compare?runs=${await fit.keep()}`)
const actions = computed(() => [
  { label: 'Keep and compare with…', run: () => toasts.attempt(compare) },
  exportToR(fit.target),
])

async function exportReport(): Promise<void> {
  await reports.save(await fit.keep())
}
</script>

<template>
  <span v-if="fit.state === 'fitting' || fit.state === 'opening'" class="spinner" />
  <p class="muted truncate" role="status">{{ status }}</p>
  <RouterLink v-if="keptAs" :to="`/runs/${keptAs}`">Open the run</RouterLink>
  <AnalysisProgress
    v-if="ready && fit.draft && verdictOf(fit.draft).provisional"
    name="calibration"
    :target="fit.target"
    :fit="fit.draft"
    automatic
    @done="(source, analyses) => fit.append(source, analyses)"
  />
  <span class="grow" />
  <!-- On this side, Cancel keeps its place while the stage changes. -->
  <template v-if="isSlow">
    <progress v-if="fit.stage?.share !== undefined" :aria-label="fit.stage.doing" :value="fit.stage.share" />
    <span class="muted numeric">{{ seconds }}&nbsp;s</span>
    <button class="button small" @click="toasts.attempt(() => fit.cancel())">Cancel</button>
  </template>
  <slot />
  <button
    class="button"
    aria-label="Export report"
    title="Export report"
    :disabled="!ready || reports.saving"
    @click="toasts.attempt(exportReport)"
  >
    <span v-if="reports.saving" class="spinner" /><AppIcon v-else name="download" /><span class="wide-only"
      >Export report</span
    >
  </button>
  <button
    class="button primary"
    aria-label="Keep as a run"
    :disabled="!ready || Boolean(keptAs)"
    @click="toasts.attempt(() => fit.keep())"
  >
    <AppIcon name="keep" /><span :class="{ 'wide-only': keptAs }">Keep as a run</span>
  </button>
  <ActionMenu label="Actions for this fit" :items="actions" :disabled="!ready" />
</template>

<style scoped>
progress {
  flex: none;
  width: 80px;
}

@media (width < 1200px) {
  .wide-only {
    display: none;
  }
}
</style>
