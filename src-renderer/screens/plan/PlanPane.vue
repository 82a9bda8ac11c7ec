<script setup lang="ts">
/** A plan's settings beside the newest plan of its stock, or of a design if `stockId` is null. */
import type { PlanRun } from '@shared/runs/plan/schema'
import { planView } from '@shared/runs/plan/view'
import { computed, watch } from 'vue'
import { api } from '../../client'
import EmptyState from '../../components/EmptyState.vue'
import { useInvalidFields } from '../../components/fields/invalid-fields'
import ProblemList from '../../components/ProblemList.vue'
import SplitPane from '../../components/SplitPane.vue'
import ViewNodes from '../../components/ViewNodes.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useStoredItems } from '../../stores/stored-items'
import FieldList from './FieldList.vue'
import { usePlanForm } from './plan-form'
import { ADVANCED_FIELDS, mainFields } from './plan-text'
import PlanBar from './PlanBar.vue'

const props = defineProps<{ stockId: number | null; keepFit?: () => Promise<number> }>()
const storedItems = useStoredItems()
const form = usePlanForm(props.stockId)

async function newestPlan(): Promise<PlanRun | null> {
  const { runs } = await api.call('runs.list', { stockId: props.stockId, kind: 'plan', limit: 1 })
  const run = runs.length > 0 ? await api.call('runs.get', { id: runs[0].id }) : null
  return run?.kind === 'plan' ? run : null
}

const { value: plan, problems } = useLoaded(newestPlan, [() => storedItems.revision])
const view = computed(() => plan.value && planView(plan.value, plan.value.name))
const allProblems = computed(() => [...form.problems, ...problems.value])
const hasInvalid = useInvalidFields()
watch(plan, (stored) => {
  if (stored && !form.isInUse) form.load(stored)
})
</script>

<template>
  <SplitPane label="Settings of the plan">
    <template #controls>
      <form class="stack" @submit.prevent @input="form.isInUse = true">
        <h2 class="eyebrow">The question</h2>
        <FieldList v-model="form.texts" :fields="mainFields(stockId)" :errors="form.settings.errors" />
        <slot />
        <details>
          <summary class="eyebrow">Advanced</summary>
          <div class="stack advanced">
            <FieldList v-model="form.texts" :fields="ADVANCED_FIELDS" :errors="form.settings.errors" />
          </div>
        </details>
      </form>
    </template>
    <template #bar
      ><PlanBar
        :stock-id="stockId"
        :plan="plan ?? undefined"
        :has-invalid="hasInvalid"
        @start="form.start(keepFit)"
    /></template>
    <slot name="trouble" />
    <div v-if="allProblems.length || view" class="page stack">
      <ProblemList v-if="allProblems.length" :problems="allProblems" />
      <ViewNodes v-if="view" :nodes="view.sections" :class="{ stale: form.isBusy }" :inert="form.isBusy" />
    </div>
    <EmptyState
      v-else-if="plan === null"
      title="What survey would it take?"
      :text="`A plan simulates ${stockId === null ? 'stocks of this design' : 'this stock’s future'} many times, and finds the chance of detecting variation in natural mortality with more years, another survey or a lower CV. ${form.isBusy ? 'The answer will appear here.' : 'Choose the τ that matters, then press Make the plan.'}`"
    />
  </SplitPane>
</template>

<style scoped>
.advanced {
  margin-top: 12px;
}
</style>
