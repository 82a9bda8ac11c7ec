<script setup lang="ts">
import { GENERATOR_LABELS } from '@shared/settings/labels'
import { MESSY_SCENARIOS, type MessyScenario } from '@shared/settings/messy-scenarios'
import type { GeneratorKind } from '@shared/settings/study'
import { computed } from 'vue'
import { api } from '../../client'
import CalloutBox from '../../components/CalloutBox.vue'
import CheckField from '../../components/fields/CheckField.vue'
import FormField from '../../components/fields/FormField.vue'
import { confirmDecimals } from '@shared/number-text'
import SelectField from '../../components/fields/SelectField.vue'
import TextField from '../../components/fields/TextField.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useStoredItems } from '../../stores/stored-items'
import { useToasts } from '../../stores/toasts'
import { axesOf, type GridAxis } from './axes'
import { useStudyForm } from './study-form'
import { useSourceFit } from './use-source-fit'

const KINDS: { value: GeneratorKind; label: string; help: string }[] = [
  { value: 'paper', label: 'The paper’s design', help: 'Cohorts side by side, with no catch.' },
  { value: 'fished', label: 'A fished stock', help: 'Recruits, catches and surveys by age, with M known.' },
  {
    value: 'messy',
    label: 'A messy stock',
    help: 'A fished stock that breaks one assumption of an assessment at a time.',
  },
  { value: 'fit', label: 'One of my fits', help: 'Its fishery, parameters and gaps, with new errors.' },
]

const form = useStudyForm()
const storedItems = useStoredItems()
const toasts = useToasts()
const kind = computed(() => form.entries.kind)
/** While the user is asked to confirm a change, the lists show the new choice. Cancelling then changes them back. */
const chosen = computed(() => form.pending?.entries ?? form.entries)
const sourceFit = useSourceFit()
const groups = computed(() =>
  [false, true].map((wanted) => axesOf(kind.value).filter(({ isFault = false }) => isFault === wanted)),
)

const { value: list } = useLoaded(
  async () => (kind.value === 'fit' ? api.call('runs.list', {}) : undefined),
  [kind, () => storedItems.revision],
)
const fits = computed(
  () => list.value?.runs.filter((run) => run.kind === 'fit' && run.status === 'done') ?? [],
)

async function choose(event: Event): Promise<void> {
  const run = await api.call('runs.get', { id: Number((event.target as HTMLSelectElement).value) })
  if (run.kind === 'fit') form.chooseFit(run)
}

function tick(name: MessyScenario, isOn: boolean): void {
  const all = Object.keys(MESSY_SCENARIOS) as MessyScenario[]
  form.entries.scenarios = all.filter((one) => (one === name ? isOn : form.entries.scenarios.includes(one)))
}

function blankFor({ key, isFault }: GridAxis): string | undefined {
  if (isFault) return 'None'
  if (kind.value !== 'messy') return sourceFit.value?.blanks[key]
  return key === 'tau' ? `0, or ${MESSY_SCENARIOS['varying-m'].tau} where mortality varies` : undefined
}

function helpFor({ key, help, whole }: GridAxis): string {
  const ofFit = key === 'tau' ? sourceFit.value?.tau : undefined
  return [confirmDecimals(form.entries.text[key], whole), ofFit ?? help].filter(Boolean).join(' ')
}
</script>

<template>
  <div class="card study-fields">
    <div class="across">
      <h2 class="eyebrow">Simulated stocks</h2>
      <p class="muted small">List several values, as in 0.05, 0.1, 0.2, and every combination is run.</p>
    </div>
    <SelectField
      :model-value="chosen.kind"
      :class="{ across: kind !== 'fit' }"
      :label="GENERATOR_LABELS.kind"
      :help="KINDS.find(({ value }) => value === kind)?.help"
      :options="KINDS"
      @update:model-value="form.changeKind"
    />
    <FormField
      v-if="kind === 'fit'"
      v-slot="{ control }"
      :label="GENERATOR_LABELS.run"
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
        :value="chosen.text.run"
        @change="toasts.attempt(() => choose($event))"
      >
        <option v-for="{ id, stockId, name } in fits" :key="id" :value="String(id)">
          {{ storedItems.stock(stockId)?.name }}: {{ name }} (run {{ id }})
        </option>
      </select>
    </FormField>
    <fieldset v-if="kind === 'messy'" class="across">
      <legend class="eyebrow">{{ GENERATOR_LABELS.scenario }}</legend>
      <CheckField
        v-for="({ label }, name) in MESSY_SCENARIOS"
        :key="name"
        :label="label"
        :model-value="form.entries.scenarios.includes(name)"
        @update:model-value="tick(name, $event)"
      />
      <p v-if="form.reading.errors.scenario" class="small refusal" role="alert">
        {{ form.reading.errors.scenario }}
      </p>
    </fieldset>
    <CalloutBox
      v-for="{ tone, title, text } in sourceFit?.notes"
      :key="text"
      class="across"
      :tone="tone"
      :title="title"
    >
      {{ text }}
    </CalloutBox>
    <template v-for="(axes, isFault) in groups" :key="isFault">
      <h3 v-if="isFault && axes.length" class="eyebrow across faults">What the model does not allow for</h3>
      <TextField
        v-for="axis in axes"
        :key="axis.key"
        v-model="form.entries.text[axis.key]"
        :label="GENERATOR_LABELS[axis.key]"
        :help="helpFor(axis)"
        :placeholder="blankFor(axis)"
        :error="form.reading.errors[axis.key]"
      />
    </template>
  </div>
</template>

<style scoped>
fieldset {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(260px, 1fr));
  min-width: 0;
  margin: 0;
  padding: 0;
  border: 0;
  gap: 6px 16px;
}

legend {
  margin-bottom: 8px;
  padding: 0;
}

.refusal {
  color: var(--danger);
}

.faults {
  padding-top: 12px;
  border-top: 1px solid var(--border);
}
</style>
