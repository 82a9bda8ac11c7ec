<script setup lang="ts">
import { LABELS } from '@shared/settings/labels'
import { MAX_TRIALS, benchmarkSettingsSchema, USUAL_TOLERANCES } from '@shared/settings/benchmark'
import CheckField from '../../components/fields/CheckField.vue'
import NumberField from '../../components/fields/NumberField.vue'
import { useBenchmarkForm } from './benchmark-form'

const { smooth, noisy, likelihood } = USUAL_TOLERANCES
const FIELDS = [
  {
    key: 'trials',
    help: 'Counts are chaotic, so each method starts this many times, and the median run is shown.',
    expected: `a whole number from 1 to ${MAX_TRIALS}`,
    whole: true,
  },
  {
    key: 'tolerance',
    help: `The gap to the minimum. Blank is ${smooth.toExponential()}, or ${noisy} with noise, or ${likelihood} on a likelihood.`,
    expected: 'a number above 0, or nothing',
  },
  {
    key: 'mostEvaluations',
    help: 'For each run.',
    expected: 'a whole number from 1 to 500,000',
    whole: true,
  },
  {
    key: 'mostSeconds',
    help: 'For each run.',
    expected: 'a number above 0, up to 3600',
  },
  { key: 'seed', help: 'Of the noise.', expected: 'a whole number from 0', whole: true },
] as const

const form = useBenchmarkForm()
</script>

<template>
  <CheckField
    v-model="form.settings.differences"
    :label="LABELS.differences"
    help="As when a function has no derivatives: each costs 2n values, and takes in their noise."
  />
  <NumberField
    v-for="{ key, ...field } in FIELDS"
    :key="key"
    v-bind="field"
    :label="LABELS[key]"
    :model-value="form.settings[key]"
    :accepts="(value) => benchmarkSettingsSchema.shape[key].safeParse(value).success"
    @update:model-value="Object.assign(form.settings, { [key]: $event })"
  />
</template>
