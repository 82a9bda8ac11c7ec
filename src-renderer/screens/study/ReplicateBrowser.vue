<script setup lang="ts">
import type { StudyRun } from '@shared/runs/study/schema'
import { fixed } from '@shared/numbers'
import { estimatorNames } from '@shared/settings/study-work'
import { replicateNote, scenarioName, varyingKeys } from '@shared/runs/study/view/scenarios'
import { computed, ref, watch } from 'vue'
import { useRouter } from 'vue-router'
import { api } from '../../client'
import CheckField from '../../components/fields/CheckField.vue'
import { INVALID_ENTRIES, useInvalidFields } from '../../components/fields/invalid-fields'
import NumberField from '../../components/fields/NumberField.vue'
import SelectField from '../../components/fields/SelectField.vue'
import ProblemList from '../../components/ProblemList.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useStoredItems } from '../../stores/stored-items'
import { useToasts } from '../../stores/toasts'

const PAGE = 12

const { study } = defineProps<{ study: StudyRun }>()
const router = useRouter()
const storedItems = useStoredItems()
const toasts = useToasts()

const numbered = (labels: string[]): { value: string; label: string }[] =>
  labels.map((label, index) => ({ value: String(index + 1), label: `${index + 1}. ${label}` }))
const keys = varyingKeys(study.design)
const scenarios = numbered(study.scenarios.map(({ truth }) => scenarioName(truth, keys)))
const estimators = numbered(estimatorNames(study.design))

const scenario = ref('1')
const estimator = ref('1')
const from = ref<number | null>(1)
const failedOnly = ref(false)
const opening = ref(false)
const hasInvalid = useInvalidFields()
const { id } = study
const cell = computed(() => ({ id, scenario: Number(scenario.value), estimator: Number(estimator.value) }))

const {
  value: found,
  problems,
  reload,
} = useLoaded(
  () =>
    api.call('studies.replicates', {
      ...cell.value,
      from: from.value ?? 1,
      limit: PAGE + 1,
      failedOnly: failedOnly.value,
    }),
  [cell, from, failedOnly],
)
const next = computed(() => found.value?.at(PAGE)?.replicate)
// While the study runs, reload a page of replicates until it is full.
watch(
  () => study.finished,
  () => next.value ?? reload(),
)
const isReplicate = (value: number | null): boolean =>
  value === null || (Number.isInteger(value) && value >= 1 && value <= study.design.replicates)

async function open(replicate: number): Promise<void> {
  opening.value = true
  await toasts.attempt(async () => {
    const fit = await api.call('studies.openReplicate', { ...cell.value, replicate })
    await storedItems.refresh()
    await router.push(`/runs/${fit.id}`)
  })
  opening.value = false
}
</script>

<template>
  <section class="stack" data-section="replicates">
    <h2>Replicates</h2>
    <div class="card stack">
      <p class="muted">Open one to keep its data as a simulated stock, and see it as an ordinary fit.</p>
      <div class="filters">
        <SelectField v-model="scenario" label="Scenario" :options="scenarios" />
        <SelectField
          v-if="estimators.length > 1"
          v-model="estimator"
          label="Estimator"
          :options="estimators"
        />
        <NumberField
          v-model="from"
          label="From replicate"
          help=""
          whole
          :expected="`a whole number from 1 to ${study.design.replicates}`"
          :accepts="isReplicate"
        />
        <CheckField v-model="failedOnly" class="only" label="Only those that failed" />
      </div>
      <p v-if="hasInvalid" class="muted">{{ INVALID_ENTRIES }}</p>
      <ProblemList v-else-if="problems.length" :problems="problems" />
      <p v-else-if="found?.length === 0" class="muted">There are none.</p>
      <ul v-else class="plain-list numeric">
        <li v-for="one in found?.slice(0, PAGE)" :key="one.replicate" class="row">
          <button
            class="button small"
            :disabled="opening"
            :aria-label="`Open replicate ${one.replicate}`"
            @click="open(one.replicate)"
          >
            Open
          </button>
          <span class="muted number">{{ one.replicate }}</span>
          <span v-if="one.tau !== null" class="estimate">τ = {{ fixed(one.tau, 4) }}</span>
          <span class="muted small">{{ replicateNote(one) }}</span>
        </li>
      </ul>
      <div v-if="next && !hasInvalid">
        <button class="button small" @click="from = next">Next {{ PAGE }}</button>
      </div>
    </div>
  </section>
</template>

<style scoped>
section {
  margin-top: 12px;
}

.filters {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(200px, 1fr));
  align-items: start;
  gap: 16px;
}

.only {
  margin-top: 26px;
}

ul {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(330px, 1fr));
  gap: 6px 16px;
}

.number {
  min-width: 3ch;
  text-align: right;
}

.estimate {
  white-space: nowrap;
}
</style>
