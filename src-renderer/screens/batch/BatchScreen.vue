<script setup lang="ts">
/** Stocks and a model to pick, beside the summary of their fits. */
import { counted } from '@shared/numbers'
import { MAX_BATCH } from '@shared/runs/batch/schema'
import { computed } from 'vue'
import { api } from '../../client'
import AppIcon from '../../components/AppIcon.vue'
import EmptyState from '../../components/EmptyState.vue'
import CheckField from '../../components/fields/CheckField.vue'
import JobProgress from '../../components/JobProgress.vue'
import PageFrame from '../../components/PageFrame.vue'
import ProblemList from '../../components/ProblemList.vue'
import SplitPane from '../../components/SplitPane.vue'
import ViewNodes from '../../components/ViewNodes.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useStoredItems } from '../../stores/stored-items'
import { useToasts } from '../../stores/toasts'
import FamilyPicker from '../fit/FamilyPicker.vue'
import { useBatchForm } from './batch-form'
import StockPicker from './StockPicker.vue'

const storedItems = useStoredItems()
const toasts = useToasts()
const form = useBatchForm()

const { value: view, problems: viewProblems } = useLoaded(
  async () => (form.subject ? api.call('batches.view', form.subject) : undefined),
  [() => JSON.stringify(form.subject), () => storedItems.revision],
)
const problems = computed(() => [...form.problems, ...viewProblems.value])
const count = computed(() => form.chosen.length)
const canStart = computed(() => count.value > 0 && count.value <= MAX_BATCH)

const doing = computed(() => {
  const members = form.progress?.members ?? []
  const [verb, done] = form.subject
    ? ['Analysed', members.filter(({ isDone }) => isDone)]
    : ['Fitted', members.filter(({ runId, problems }) => runId ?? problems)]
  return members.length > 0 ? `${verb} ${done.length} of ${members.length}` : 'Starting'
})
const status = computed(() => {
  if (count.value > MAX_BATCH) return `Tick no more than ${MAX_BATCH} stocks.`
  if (form.earlier) return 'These are their newest runs, whose settings may differ.'
  if (form.progress?.status === 'cancelled') return 'Cancelled. Its runs are kept.'
  return form.progress ? 'Each fit is kept as a run, under its stock.' : ''
})
</script>

<template>
  <PageFrame title="Many stocks">
    <template #actions>
      <RouterLink v-if="view && form.subject?.ids.length" class="button" to="/batch/report">
        <AppIcon name="download" />Report…
      </RouterLink>
    </template>
    <SplitPane label="Settings of the batch">
      <template #controls>
        <fieldset class="stack" :disabled="form.isBusy">
          <StockPicker v-model="form.stockIds" />
          <FamilyPicker v-model="form.family" :why-no-state-space="undefined" />
          <CheckField
            v-if="form.family === 'state-space'"
            v-model="form.ignoreUnsupported"
            label="Go on without unsupported SAM settings"
            help="Otherwise a stock that asks for any is not fitted."
          />
          <h2 class="eyebrow">Add to each fit</h2>
          <CheckField
            v-for="{ name, label, help } in form.offers"
            :key="name"
            :label="label"
            :help="help"
            :model-value="form.analyses[name] ?? false"
            @update:model-value="form.analyses[name] = $event"
          />
        </fieldset>
      </template>
      <template #bar>
        <JobProgress v-if="form.isBusy" :form="form" :doing="doing" noun="batch" />
        <template v-else>
          <button class="button primary" :disabled="!canStart" @click="form.start()">
            Fit {{ count ? counted(count, 'stock') : 'the stocks' }}
          </button>
          <span class="muted truncate grow" role="status">{{ status }}</span>
          <button class="button" :disabled="!canStart" @click="toasts.attempt(() => form.showNewest())">
            Show their newest runs
          </button>
        </template>
      </template>
      <div v-if="problems.length || view" class="page stack">
        <ProblemList v-if="problems.length" :problems="problems" />
        <p v-if="view?.subtitle" class="eyebrow">{{ view.subtitle }}</p>
        <ViewNodes v-if="view" :nodes="view.sections" />
      </div>
      <EmptyState
        v-else
        title="Where does natural mortality vary?"
        :text="
          form.isBusy
            ? 'The answer will appear here once every stock has been fitted.'
            : 'Tick some stocks and press Fit. The state-space model takes each stock’s own SAM configuration, if it has one. A stock that fails does not stop the rest.'
        "
      />
    </SplitPane>
  </PageFrame>
</template>

<style scoped>
fieldset.stack {
  min-width: 0;
  margin: 0;
  padding: 0;
  border: 0;
}
</style>
