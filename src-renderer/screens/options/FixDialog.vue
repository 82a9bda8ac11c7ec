<script setup lang="ts">
import { estimatesOf } from '@shared/results/estimates'
import type { Fit } from '@shared/results/runs'
import { FIX_LABELS } from '@shared/settings/labels'
import { resolveModel, type ModelChoices } from '@shared/settings/model'
import type { FixedValue } from '@shared/settings/option-text'
import { FIXED_VALUE_SCHEMAS, type Fix } from '@shared/settings/options'
import { significant } from '@shared/numbers'
import { computed, ref, watch } from 'vue'
import { checked, readNumber } from '../../components/fields/number-text'
import SelectField from '../../components/fields/SelectField.vue'
import TextField from '../../components/fields/TextField.vue'
import { addFixed } from './edit-options'
import OptionDialog from './OptionDialog.vue'

const KINDS: Record<keyof Fix, { range: string; help?: string }> = {
  tau: { range: 'from 0.001 to 10', help: 'A fixed τ has no interval or test.' },
  M: { range: 'from -10 to 10', help: 'It is added to any known mortality.' },
  rho: { range: 'from -0.99 to 0.99' },
  beta: { range: 'of any size', help: 'At 0, the covariate is out of the model.' },
  sigma: { range: 'from 0.01 to 10' },
  omega: { range: 'from 0 to 10', help: 'At 0, the survey has none.' },
  q: { range: 'above 0', help: 'Ages that are tied share the value.' },
  size: { range: 'above 0' },
}
const SIZE_HELP = {
  survivors: 'Its survivors after its last catch, in the units of the catch.',
  initial: 'Its numbers in its first year, in the units of the catch.',
}
/** Names get a prefix, so that none can pass for this. */
const ALL = 'all'

const { fit, choices } = defineProps<{ fit: Fit; choices: ModelChoices }>()
const { result } = fit

const estimates = estimatesOf(result)
const kinds = [...new Set(estimates.map(({ parameter }) => parameter))].map((value) => ({
  value,
  label: FIX_LABELS[value],
}))
const parameter = ref<keyof Fix>('tau')
const name = ref(ALL)
const at = ref(ALL)
/** Once typed, a value outlasts a change of survey, age or cohort. Until then the estimate is offered. */
const typed = ref<string>()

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
watch(parameter, () => (typed.value = undefined))

const text = computed({
  get: () => typed.value ?? String(Number(chosen.value.at(0)?.value.toPrecision(3) ?? 0)),
  set: (value) => (typed.value = value),
})
const entry = computed(() =>
  checked(
    readNumber(text.value),
    (value) => FIXED_VALUE_SCHEMAS[parameter.value].safeParse(value).success,
    `a number ${KINDS[parameter.value].range}`,
  ),
)
const help = computed(() =>
  [
    chosen.value.length === 1 && `It is now ${significant(chosen.value[0].value)}.`,
    parameter.value === 'size' ? SIZE_HELP[resolveModel(choices, true).anchor] : KINDS[parameter.value].help,
  ]
    .filter(Boolean)
    .join(' '),
)

const changed = computed(() => {
  if ('error' in entry.value) return undefined
  const added: FixedValue = {
    parameter: parameter.value,
    name: name.value === ALL ? undefined : name.value.slice(1),
    at: at.value === ALL ? undefined : Number(at.value),
    value: entry.value.value,
  }
  return addFixed(choices, added, estimates)
})
</script>

<template>
  <OptionDialog
    title="Fix a parameter"
    description="It is held at your value while the rest are estimated."
    submit-label="Fix it"
    :choices="choices"
    :changed="changed"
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
      :error="'error' in entry ? entry.error : undefined"
    />
  </OptionDialog>
</template>
