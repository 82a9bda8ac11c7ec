<script setup lang="ts">
import { estimatesOf } from '@shared/results/estimates'
import type { FitResult } from '@shared/results/fit'
import type { FixedValue } from '@shared/settings/option-text'
import { FIXED_VALUE_SCHEMAS, type Fix } from '@shared/settings/options'
import { significant } from '@shared/numbers'
import { computed, ref, watch } from 'vue'
import AppDialog from '../../components/AppDialog.vue'
import { parseNumber } from '../../components/fields/number-text'
import SelectField from '../../components/fields/SelectField.vue'
import TextField from '../../components/fields/TextField.vue'

const KINDS: Record<keyof Fix, { label: string; range: string; help?: string }> = {
  tau: {
    label: 'Yearly variation in mortality (τ)',
    range: 'from 0.001 to 10',
    help: 'A fixed τ has no interval or test.',
  },
  M: { label: 'Mean mortality (M)', range: 'from -10 to 10', help: 'It is added to any known mortality.' },
  rho: { label: 'Correlation between years (ρ)', range: 'from -0.99 to 0.99' },
  beta: {
    label: 'Effect of a covariate (β)',
    range: 'of any size',
    help: 'At 0, the covariate is out of the model.',
  },
  sigma: { label: 'Survey noise (σ)', range: 'from 0.01 to 10' },
  omega: { label: 'Survey year effects (ω)', range: 'from 0 to 10', help: 'At 0, the survey has none.' },
  q: { label: 'Catchability (q)', range: 'above 0', help: 'Ages that are tied share the value.' },
  size: {
    label: 'Size of a cohort',
    range: 'above 0',
    help: 'Its survivors or initial numbers, in the units of the catch.',
  },
}
/** Names get a prefix, so that none can pass for this. */
const ALL = 'all'

const { result } = defineProps<{ result: FitResult }>()
const emit = defineEmits<{ add: [fixed: FixedValue]; close: [] }>()

const estimates = estimatesOf(result)
const kinds = [...new Set(estimates.map(({ parameter }) => parameter))].map((value) => ({
  value,
  label: KINDS[value].label,
}))
const parameter = ref<keyof Fix>('tau')
const name = ref(ALL)
const at = ref(ALL)
const text = ref('')

const ofKind = computed(() => estimates.filter((one) => one.parameter === parameter.value))
const names = computed(() => {
  if (parameter.value === 'sigma' && result.model.sigma === 'common') return []
  const own = [...new Set(ofKind.value.flatMap((one) => one.name ?? []))].map((label) => ({
    value: `:${label}`,
    label,
  }))
  return ['sigma', 'omega'].includes(parameter.value) ? [...own, { value: ALL, label: 'All surveys' }] : own
})
const ofName = computed(() =>
  ofKind.value.filter((one) => name.value === ALL || `:${String(one.name)}` === name.value),
)
const places = computed(() => {
  const own = ofName.value
    .flatMap((one) => one.at ?? [])
    .sort((a, b) => a - b)
    .map((value) => ({ value: String(value), label: String(value) }))
  return parameter.value === 'q' && own.length > 0 ? [...own, { value: ALL, label: 'All ages' }] : own
})
const chosen = computed(() => ofName.value.filter((one) => at.value === ALL || String(one.at) === at.value))

watch(names, () => (name.value = names.value.at(0)?.value ?? ALL))
watch(places, () => (at.value = places.value.at(0)?.value ?? ALL))
watch(
  chosen,
  ([first]: (FixedValue | undefined)[]) =>
    (text.value = first ? String(Number(first.value.toPrecision(3))) : ''),
  { immediate: true },
)

const value = computed(() => parseNumber(text.value))
const valid = computed(() => FIXED_VALUE_SCHEMAS[parameter.value].safeParse(value.value).success)
const help = computed(() =>
  [
    chosen.value.length === 1 && `It is now ${significant(chosen.value[0].value)}.`,
    KINDS[parameter.value].help,
  ]
    .filter(Boolean)
    .join(' '),
)

function submit(): void {
  emit('add', {
    parameter: parameter.value,
    name: name.value === ALL ? undefined : name.value.slice(1),
    at: at.value === ALL ? undefined : Number(at.value),
    value: value.value,
  })
}
</script>

<template>
  <AppDialog
    open
    title="Fix a parameter"
    description="It is held at your value while the rest are estimated."
    submit-label="Fix it"
    :submit-disabled="!valid"
    @submit="submit"
    @update:open="emit('close')"
  >
    <SelectField v-model="parameter" label="Parameter" :options="kinds" />
    <SelectField
      v-if="names.length"
      v-model="name"
      :label="parameter === 'beta' ? 'Covariate' : 'Survey'"
      :options="names"
    />
    <SelectField
      v-if="places.length"
      v-model="at"
      :label="parameter === 'q' ? 'Age' : 'Cohort'"
      :options="places"
    />
    <TextField
      v-model="text"
      label="Value"
      inputmode="decimal"
      :help="help"
      :error="valid ? undefined : `Enter a number ${KINDS[parameter].range}.`"
    />
  </AppDialog>
</template>
