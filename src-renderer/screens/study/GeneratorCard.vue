<script setup lang="ts">
import type { GeneratorKind } from '@shared/settings/study'
import { computed } from 'vue'
import { api } from '../../client'
import FormField from '../../components/fields/FormField.vue'
import SelectField from '../../components/fields/SelectField.vue'
import TextField from '../../components/fields/TextField.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useLibrary } from '../../stores/library'
import { useToasts } from '../../stores/toasts'
import { axesOf } from './axes'
import { useStudyForm } from './study-form'

const KINDS: { value: GeneratorKind; label: string; help: string }[] = [
  { value: 'paper', label: 'The paper’s design', help: 'Cohorts side by side, with no catch.' },
  { value: 'fished', label: 'A fished stock', help: 'Recruits, catches and surveys by age, with M known.' },
  { value: 'fit', label: 'One of my fits', help: 'Its catches, parameters and gaps, with new errors.' },
]

const form = useStudyForm()
const library = useLibrary()
const toasts = useToasts()
const kind = computed(() => form.entries.kind)
const groups = computed(() =>
  [false, true].map((wanted) => axesOf(kind.value).filter(({ isFault = false }) => isFault === wanted)),
)

const { value: list } = useLoaded(
  async () => (kind.value === 'fit' ? api.call('runs.list', {}) : undefined),
  [kind, () => library.revision],
)
const fits = computed(
  () => list.value?.runs.filter((run) => run.kind === 'fit' && run.status === 'done') ?? [],
)

async function choose(event: Event): Promise<void> {
  const run = await api.call('runs.get', { id: Number((event.target as HTMLSelectElement).value) })
  if (run.kind === 'fit') form.simulateFrom(run)
}
</script>

<template>
  <div class="card study-fields">
    <div class="across">
      <h2 class="eyebrow">Simulated stocks</h2>
      <p class="muted small">List several values, as in 0.05, 0.1, 0.2, and every combination is run.</p>
    </div>
    <SelectField
      :model-value="kind"
      :class="{ across: kind !== 'fit' }"
      label="Simulate from"
      :help="KINDS.find(({ value }) => value === kind)?.help"
      :options="KINDS"
      @update:model-value="form.changeKind"
    />
    <FormField
      v-if="kind === 'fit'"
      v-slot="{ control }"
      label="Fit"
      help="A draft is listed once it is kept as a run."
      :error="
        list && !fits.length
          ? 'There is none yet. Fit a stock, and keep the fit as a run.'
          : form.reading.errors.run
      "
    >
      <select
        v-bind="control"
        class="input"
        :value="form.entries.text.run"
        @change="toasts.attempt(() => choose($event))"
      >
        <option v-for="{ id, stockId, name } in fits" :key="id" :value="String(id)">
          {{ library.stock(stockId)?.name }}: {{ name }} (run {{ id }})
        </option>
      </select>
    </FormField>
    <template v-for="(axes, isFault) in groups" :key="isFault">
      <h3 v-if="isFault" class="eyebrow across faults">What the model does not allow for</h3>
      <TextField
        v-for="{ key, label, help } in axes"
        :key="key"
        v-model="form.entries.text[key]"
        :label="label"
        :help="help"
        :placeholder="isFault ? 'None' : kind === 'fit' ? 'As in the fit' : undefined"
        :error="form.reading.errors[key]"
      />
    </template>
  </div>
</template>

<style scoped>
.faults {
  padding-top: 12px;
  border-top: 1px solid var(--border);
}
</style>
