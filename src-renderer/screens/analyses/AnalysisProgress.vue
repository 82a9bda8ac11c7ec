<script setup lang="ts">
import { ANALYSES, FIRST_STAGE, type FitTarget } from '@shared/api'
import { timeLeft } from '@shared/numbers'
import type { EarlyAnswer } from '@shared/results/calibration'
import type { AnalysisName, PostFitAnalyses, Fit } from '@shared/runs/fit/schema'
import { describeEarlyAnswer } from '@shared/runs/fit/view/verdict'
import { describeProblem, type Problem } from '@shared/stock/messages'
import { promiseTimeout, useInterval } from '@vueuse/core'
import { computed, onUnmounted, ref, shallowRef, watch } from 'vue'
import { api } from '../../client'
import { problemsOf } from '../../composables/problems'
import { useToasts } from '../../stores/toasts'

/**
 * An automatic analysis waits this long, in case the user is still changing settings and the fit is about to be
 * replaced.
 */
const SETTLE_MS = 400

/**
 * Runs a calibration or the checks for a fit that lacks them, and shows the progress. The work goes on if the
 * screen is left.
 */
const props = defineProps<{ name: AnalysisName; target: FitTarget; fit: Fit; automatic?: boolean }>()
const emit = defineEmits<{ done: [fit: Fit, analyses: PostFitAnalyses] }>()
const toasts = useToasts()
const { call, verb, doing } = ANALYSES[props.name]

const running = ref(false)
const fraction = ref(0)
const secondsLeft = ref<number | null>(null)
const early = shallowRef<EarlyAnswer>()
const problems = shallowRef<Problem[]>([])
let request = 0

const { counter: seconds, ...stopwatch } = useInterval(1000, { controls: true, immediate: false })
watch(running, (isRunning) => (isRunning ? stopwatch.resume() : stopwatch.pause()))
/** Until the time left can be told, the time so far shows that the work goes on. */
const note = computed(() => {
  if (secondsLeft.value !== null || seconds.value < 2) return timeLeft(secondsLeft.value)
  return fraction.value === 0 ? `${FIRST_STAGE}, ${seconds.value} s` : `${seconds.value} s so far`
})

async function start(delay = 0): Promise<void> {
  const { fit, target, name } = props
  const mine = ++request
  running.value = true
  stopwatch.reset()
  fraction.value = 0
  secondsLeft.value = null
  early.value = undefined
  problems.value = []
  await promiseTimeout(delay)
  if (mine !== request) return
  try {
    const value = await api.call(call, { target })
    if (value) emit('done', fit, { [name]: value })
  } catch (error) {
    if (mine === request) problems.value = problemsOf(error)
  }
  if (mine === request) running.value = false
}

async function cancel(): Promise<void> {
  request++
  running.value = false
  await api.call('fits.cancelAddition', { target: props.target, name: props.name })
}

// Start again only for another fit. A run is identified by its id, since reloading it gives a new object; a draft
// by its result.
watch(
  () => ('runId' in props.target ? props.target.runId : props.fit.result),
  () => props.automatic && !props.fit[props.name] && !props.fit.refusals?.[props.name] && start(SETTLE_MS),
  { immediate: true },
)

const unsubscribe = api.subscribe((event) => {
  if (event.type !== 'addition-progress' || event.name !== props.name) return
  const { target } = props
  if ('runId' in target ? event.runId !== target.runId : event.stockId !== target.stockId) return
  // The analysis was started on another screen, so join it.
  if (request === 0) void start()
  fraction.value = event.fraction
  secondsLeft.value = event.secondsLeft
  early.value = event.earlyAnswer
})
onUnmounted(() => {
  request++
  unsubscribe()
})
</script>

<template>
  <div v-if="!fit[name]" class="row addition">
    <template v-if="running">
      <div class="meter muted">
        <span class="numeric">{{ doing }}… {{ note }}</span>
        <progress :aria-label="doing" :value="fraction" />
        <span v-if="early" class="early numeric">{{ describeEarlyAnswer(early) }}</span>
      </div>
      <button
        type="button"
        class="button quiet small"
        :aria-label="`Stop the ${name}`"
        @click="toasts.attempt(cancel)"
      >
        Stop
      </button>
    </template>
    <template v-else>
      <span v-if="problems.length" class="muted truncate" :title="describeProblem(problems[0])">
        No {{ name }}: {{ describeProblem(problems[0]) }}
      </span>
      <button type="button" class="button small" @click="start()">{{ verb }}</button>
    </template>
  </div>
</template>

<style scoped>
.addition {
  min-width: 0;
}

.addition:has(.meter) {
  flex: none;
}

/* Stacked, so that the bar still has room in the narrowest window. */
.meter {
  display: grid;
  flex: none;
  width: 170px;
  font-size: 12px;
  white-space: nowrap;
  gap: 1px;
}

.early {
  font-size: 11px;
  line-height: 1.2;
}

progress {
  width: 100%;
}
</style>
