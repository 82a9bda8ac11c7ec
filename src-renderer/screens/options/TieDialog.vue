<script setup lang="ts">
import type { Fit } from '@shared/runs/fit/schema'
import type { ModelChoices } from '@shared/settings/model'
import type { ModelOptions } from '@shared/settings/options'
import { distinct } from '@shared/numbers'
import { computed, ref, watch } from 'vue'
import SelectField from '../../components/fields/SelectField.vue'
import { addTie } from './edit-options'
import OptionDialog from './OptionDialog.vue'
import { useSurveyChoice } from './use-survey-choice'

const { fit, choices } = defineProps<{ fit: Fit; choices: ModelChoices }>()
const { result } = fit

const choice = useSurveyChoice(result)
const options = computed(() => {
  const ages = distinct(choice.indices.map(({ age }) => age))
  return ages
    .slice(0, -1)
    .map((age) => ({ value: String(age), label: `Ages ${age} to ${ages[ages.length - 1]}` }))
})
const from = ref('')
watch(
  options,
  () => {
    if (!options.value.some(({ value }) => value === from.value))
      from.value = options.value.at(-1)?.value ?? ''
  },
  { immediate: true },
)

const changed = computed(() => {
  if (from.value === '') return undefined
  const age = Number(from.value)
  const { tieQFrom }: ModelOptions = choices
  const reaching = result.fitted.filter(
    (index) => index.age >= (typeof tieQFrom === 'number' ? tieQFrom : age),
  )
  return addTie(choices, choice.survey, age, [...new Set(reaching.map(({ survey }) => survey))])
})
</script>

<template>
  <OptionDialog
    title="Tie catchability across older ages"
    description="One q for the oldest ages steadies the survivors, if the survey catches those ages alike."
    submit-label="Tie them"
    :choices="choices"
    :changed="changed"
  >
    <SelectField v-model="choice.position" label="Survey" :options="choice.options" />
    <SelectField v-if="options.length" v-model="from" label="Ages that share a q" :options="options" />
    <p v-else class="muted">There is only one age here, and so nothing to tie.</p>
  </OptionDialog>
</template>
