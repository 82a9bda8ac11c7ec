<script setup lang="ts">
import type { PlanRun } from '@shared/runs/plan/schema'
import { computed } from 'vue'
import { INVALID_ENTRIES } from '../../components/fields/invalid-fields'
import JobProgress from '../../components/JobProgress.vue'
import MarkList from '../../sidebar/MarkList.vue'
import { describeTime, runMarks } from '../../sidebar/marks'
import { usePlanForm } from './plan-form'

const props = defineProps<{ stockId: number | null; plan?: PlanRun; hasInvalid: boolean }>()
defineEmits<{ start: [] }>()
const form = usePlanForm(props.stockId)

const status = computed(() => {
  const { plan } = props
  if (props.hasInvalid) return INVALID_ENTRIES
  if (form.progress?.status === 'cancelled') return 'The plan was cancelled, and nothing was stored.'
  if (!plan) return 'No plan yet.'
  const fit = 'fit' in plan.source ? ` from the fit “${plan.source.fit.name}”` : ''
  return `Showing the plan of ${describeTime(plan.createdAt)}${fit}.`
})
</script>

<template>
  <JobProgress v-if="form.isBusy" :form="form" doing="Simulating" noun="plan" />
  <template v-else>
    <button class="button primary" :disabled="hasInvalid" @click="$emit('start')">Make the plan</button>
    <span class="muted truncate" role="status">{{ status }}</span>
    <MarkList v-if="plan" :marks="runMarks(plan)" />
    <span class="grow" />
    <RouterLink v-if="plan" class="button" :to="`/runs/${plan.id}`">Open the run</RouterLink>
  </template>
</template>
