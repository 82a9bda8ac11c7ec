<script setup lang="ts">
import type { Fit } from '@shared/runs/fit/schema'
import { resolveCohort } from '@shared/settings/cohort'
import type { ModelChoices } from '@shared/settings/model'
import { distinct, significant } from '@shared/numbers'
import { computed, ref, watch } from 'vue'
import { validate, readNumber } from '@shared/number-text'
import SelectField from '../../components/fields/SelectField.vue'
import TextField from '../../components/fields/TextField.vue'
import { addFixed } from './edit-options'
import OptionDialog from './OptionDialog.vue'
import { fixedValueSchema, type FixedValue } from '@shared/settings/options'
import { isShared, PARAMETERS, type ParameterName, type ParameterRow } from '@shared/settings/parameters'

const SIZE_HELP = {
  survivors: 'Its survivors after its last catch, in the units of the catch.',
  initial: 'Its numbers in its first year, in the units of the catch.',
}
/** The option value for all surveys or ages. Real names get the prefix ":", so that none can be mistaken for it. */
const ALL = 'all'

/** What the user chooses besides the survey, for the parameters that have a place. */
const PLACES: Partial<Record<ParameterRow['per'], { label: string; all?: string }>> = {
  age: { label: 'Age', all: 'All ages' },
  stockAge: { label: 'Age', all: 'All ages' },
  year: { label: 'Year', all: 'All years' },
  cohort: { label: 'Cohort' },
}

function describeRange({ min, above, max }: ParameterRow['fixable'] = {}): string {
  if (above !== undefined) return max === undefined ? `above ${above}` : `above ${above}, up to ${max}`
  return min === undefined || max === undefined ? 'of any size' : `from ${min} to ${max}`
}

const { fit, choices } = defineProps<{ fit: Fit; choices: ModelChoices }>()
const { result } = fit
const isStateSpace = result.model.family === 'state-space'

const estimates = result.estimates
  .filter(({ parameter }) => PARAMETERS[parameter].fixable)
  .map(({ parameter, name, at, value }): FixedValue => ({
    parameter,
    name,
    at: PLACES[PARAMETERS[parameter].per] && at,
    value,
  }))
const kinds = [...new Set(estimates.map(({ parameter }) => parameter))].map((value) => ({
  value,
  label: PARAMETERS[value].label,
}))
const parameter = ref<ParameterName>(kinds[0].value)
const row = computed(() => PARAMETERS[parameter.value])
const place = computed(() => PLACES[row.value.per])
const name = ref(ALL)
const at = ref(ALL)
/**
 * What the user has typed, which is kept when they choose another survey, age or cohort. Until then the field shows
 * the estimate.
 */
const typed = ref<string>()

const ofKind = computed(() => estimates.filter((one) => one.parameter === parameter.value))
const names = computed(() => {
  if (isShared(parameter.value, result.model)) return []
  const own = [...new Set(ofKind.value.flatMap((one) => one.name ?? []))].map((label) => ({
    value: `:${label}`,
    label,
  }))
  // One value for all surveys cannot stand beside another for the catch.
  return row.value.per === 'survey' && !isStateSpace ? [...own, { value: ALL, label: 'All surveys' }] : own
})
const ofName = computed(() =>
  ofKind.value.filter((one) => name.value === ALL || `:${String(one.name)}` === name.value),
)
const places = computed(() => {
  const own = distinct(ofName.value.flatMap((one) => one.at ?? [])).map((value) => ({
    value: String(value),
    label: String(value),
  }))
  const all = place.value?.all
  return all && own.length > 0 ? [...own, { value: ALL, label: all }] : own
})
const chosen = computed(() => ofName.value.filter((one) => at.value === ALL || String(one.at) === at.value))

watch(names, () => (name.value = names.value.at(0)?.value ?? ALL), { immediate: true })
watch(places, () => (at.value = places.value.at(0)?.value ?? ALL), { immediate: true })
watch(parameter, () => (typed.value = undefined))

const text = computed({
  get: () => typed.value ?? String(Number(chosen.value.at(0)?.value.toPrecision(3) ?? 0)),
  set: (value) => (typed.value = value),
})
const entry = computed(() =>
  validate(
    readNumber(text.value),
    (value) => fixedValueSchema(parameter.value).safeParse(value).success,
    `a number ${describeRange(row.value.fixable)}`,
  ),
)
const help = computed(() =>
  [
    chosen.value.length === 1 && `It is now ${significant(chosen.value[0].value)}.`,
    parameter.value === 'size' && choices.family !== 'state-space'
      ? SIZE_HELP[resolveCohort(choices, true).anchor]
      : row.value.fixable?.help,
    parameter.value === 'sigma' && isStateSpace && 'It holds at all the fleet’s ages.',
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
      :label="row.per === 'covariate' ? 'Covariate' : isStateSpace ? 'Fleet' : 'Survey'"
      :options="names"
    />
    <SelectField v-if="place && places.length" v-model="at" :label="place.label" :options="places" />
    <TextField
      v-model="text"
      label="Value"
      inputmode="decimal"
      :help="help"
      :error="'error' in entry ? entry.error : undefined"
    />
  </OptionDialog>
</template>
