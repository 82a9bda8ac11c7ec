<script setup lang="ts">
import { LABELS } from '@shared/settings/labels'
import type { Measure } from '@shared/settings/study'
import CheckField from '../../components/fields/CheckField.vue'
import TextField from '../../components/fields/TextField.vue'
import { useStudyForm } from './study-form'

const MEASURES: { key: Measure; label: string; help: string }[] = [
  { key: 'coverage', label: 'Coverage', help: 'How often the 95% interval holds the true τ.' },
  { key: 'power', label: 'Power', help: 'How often a test at 5% detects the variation.' },
  { key: 'time', label: 'Time', help: 'How long each estimator takes.' },
]

const form = useStudyForm()

function ask(key: Measure, wanted: boolean): void {
  const others = form.entries.measure.filter((one) => one !== key)
  form.entries.measure = wanted ? [...others, key] : others
}
</script>

<template>
  <div class="card study-fields">
    <h2 class="eyebrow across">The run</h2>
    <div class="across measures" role="group" aria-label="Also measure">
      <CheckField
        v-for="{ key, label, help } in MEASURES"
        :key="key"
        :model-value="form.entries.measure.includes(key)"
        :label="label"
        :help="help"
        @update:model-value="ask(key, $event)"
      />
    </div>
    <TextField
      v-model="form.entries.text.replicates"
      :label="LABELS.replicates"
      help="Simulated stocks for each scenario."
      :error="form.reading.errors.replicates"
    />
    <TextField
      v-if="form.entries.measure.includes('power')"
      v-model="form.entries.text.nullReplicates"
      :label="LABELS.nullReplicates"
      help="They set the test’s critical value."
      placeholder="As many, and at least 199"
      :error="form.reading.errors.nullReplicates"
    />
    <TextField
      v-model="form.entries.text.seed"
      :label="LABELS.seed"
      help="The same seed gives the same results."
      :error="form.reading.errors.seed"
    />
    <TextField v-model="form.name" label="Name" placeholder="Optional" maxlength="200" />
  </div>
</template>

<style scoped>
.measures {
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  align-items: start;
  gap: 16px;
}
</style>
