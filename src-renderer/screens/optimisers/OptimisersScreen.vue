<script setup lang="ts">
/** A problem and methods to pick, beside the newest comparison. */
import type { BenchmarkRun } from '@shared/runs/benchmark/schema'
import { benchmarkView } from '@shared/runs/benchmark/view'
import { computed, watch } from 'vue'
import { api } from '../../client'
import EmptyState from '../../components/EmptyState.vue'
import { INVALID_ENTRIES, useInvalidFields } from '../../components/fields/invalid-fields'
import JobProgress from '../../components/JobProgress.vue'
import PageFrame from '../../components/PageFrame.vue'
import ProblemList from '../../components/ProblemList.vue'
import SectionMenu from '../../components/SectionMenu.vue'
import SplitPane from '../../components/SplitPane.vue'
import ViewNodes from '../../components/ViewNodes.vue'
import { useLoaded } from '../../composables/use-loaded'
import MarkList from '../../sidebar/MarkList.vue'
import { describeTime, runMarks } from '../../sidebar/marks'
import { useStoredItems } from '../../stores/stored-items'
import MethodPicker from './MethodPicker.vue'
import ProblemFields from './ProblemFields.vue'
import { useBenchmarkForm } from './benchmark-form'
import BenchmarkLimits from './BenchmarkLimits.vue'

const storedItems = useStoredItems()
const form = useBenchmarkForm()

async function newestBenchmark(): Promise<BenchmarkRun | null> {
  const { runs } = await api.call('runs.list', { kind: 'race', limit: 1 })
  const run = runs.length > 0 ? await api.call('runs.get', { id: runs[0].id }) : null
  return run?.kind === 'race' ? run : null
}

const { value: catalogue, problems: catalogueProblems } = useLoaded(() => api.call('races.catalogue', {}))
const { value: benchmark, problems: benchmarkProblems } = useLoaded(newestBenchmark, [
  () => storedItems.revision,
])
const view = computed(() => benchmark.value && benchmarkView(benchmark.value, benchmark.value.name))
const problems = computed(() => [...form.problems, ...catalogueProblems.value, ...benchmarkProblems.value])
const hasMethods = computed(() => form.settings.methods.length > 0)

const hasInvalid = useInvalidFields()

const status = computed(() => {
  if (hasInvalid.value) return INVALID_ENTRIES
  if (!hasMethods.value) return 'Choose at least one method.'
  if (form.progress?.status === 'cancelled') return 'The comparison was cancelled, and nothing was stored.'
  return benchmark.value
    ? `${view.value?.subtitle ?? ''} · ${describeTime(benchmark.value.createdAt)}`
    : 'No comparison yet.'
})

watch(benchmark, (stored) => {
  if (stored && !form.isInUse) form.load(stored)
})
</script>

<template>
  <PageFrame title="Optimisers">
    <template #actions><SectionMenu v-if="view" :sections="view.sections" /></template>
    <SplitPane label="Settings of the comparison">
      <template #controls>
        <form v-if="catalogue" class="stack" @submit.prevent @input="form.isInUse = true">
          <ProblemFields v-bind="catalogue" />
          <h2 class="eyebrow">Methods</h2>
          <MethodPicker v-model="form.settings.methods" :methods="catalogue.methods" />
          <details>
            <summary class="eyebrow">Advanced</summary>
            <div class="stack advanced"><BenchmarkLimits /></div>
          </details>
        </form>
      </template>
      <template #bar>
        <JobProgress v-if="form.isBusy" :form="form" doing="Comparing" noun="comparison" />
        <template v-else>
          <button
            class="button primary"
            :disabled="!catalogue || !hasMethods || hasInvalid"
            @click="form.start()"
          >
            Compare
          </button>
          <span class="muted truncate" role="status">{{ status }}</span>
          <MarkList v-if="benchmark" :marks="runMarks(benchmark)" />
          <span class="grow" />
          <RouterLink v-if="benchmark" class="button" :to="`/runs/${benchmark.id}`">Open the run</RouterLink>
        </template>
      </template>
      <div v-if="problems.length || view" class="page stack">
        <ProblemList v-if="problems.length" :problems="problems" />
        <ViewNodes v-if="view" :nodes="view.sections" :class="{ stale: form.isBusy }" :inert="form.isBusy" />
      </div>
      <EmptyState
        v-else-if="benchmark === null"
        title="Which method, at what cost?"
        :text="`Each method starts from the same point, on a stock’s likelihood or a test problem, and runs until it nears the minimum. ${form.isBusy ? 'The answer will appear here.' : 'Pick a problem and some methods, then press Compare.'}`"
      />
    </SplitPane>
  </PageFrame>
</template>

<style scoped>
.advanced {
  margin-top: 12px;
}
</style>
