<script setup lang="ts">
import type { PlanRun } from '@shared/results/runs'
import { computed } from 'vue'
import MarkList from '../../library/MarkList.vue'
import { describeTime, runMarks } from '../../library/marks'
import { useToasts } from '../../stores/toasts'
import { usePlanForm } from './plan-form'

const props = defineProps<{ stockId: number | null; plan?: PlanRun }>()
const form = usePlanForm(props.stockId)
const toasts = useToasts()

const timeLeft = computed(() => {
  const seconds = form.progress?.secondsLeft ?? null
  if (seconds === null) return ''
  return seconds < 90 ? `about ${Math.ceil(seconds)} s left` : `about ${Math.round(seconds / 60)} min left`
})

const status = computed(() => {
  const { plan } = props
  if (!form.isValid) return 'Put the marked entries right first.'
  if (form.progress?.status === 'cancelled') return 'The plan was cancelled, and nothing was stored.'
  if (!plan) return 'No plan yet.'
  const fit = 'fit' in plan.source ? ` from the fit “${plan.source.fit.name}”` : ''
  return `Showing the plan of ${describeTime(plan.createdAt)}${fit}.`
})
</script>

<template>
  <template v-if="form.isBusy">
    <span class="spinner" />
    <span role="status">Simulating…</span>
    <progress class="grow" aria-label="Share of the plan done" :value="form.progress?.share ?? 0" />
    <span class="muted numeric left">{{ timeLeft }}</span>
    <button class="button" :disabled="!form.progress" @click="toasts.attempt(() => form.cancel())">
      Cancel
    </button>
  </template>
  <template v-else>
    <button class="button primary" form="plan" :disabled="!form.isValid">Make the plan</button>
    <span class="muted truncate" role="status">{{ status }}</span>
    <MarkList v-if="plan" :marks="runMarks(plan)" />
    <span class="grow" />
    <RouterLink v-if="plan" class="button" :to="`/runs/${plan.id}`">Open the run</RouterLink>
  </template>
</template>

<style scoped>
.left {
  min-width: 120px;
  text-align: right;
}
</style>
