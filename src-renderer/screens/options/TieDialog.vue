<script setup lang="ts">
import type { FitResult } from '@shared/results/fit'
import { distinct } from '@shared/numbers'
import { computed, ref, watch } from 'vue'
import AppDialog from '../../components/AppDialog.vue'
import SelectField from '../../components/fields/SelectField.vue'
import { useSurveyChoice } from './use-survey-choice'

const { result } = defineProps<{ result: FitResult }>()
const emit = defineEmits<{ add: [survey: string | undefined, age: number, surveys: string[]]; close: [] }>()

const choice = useSurveyChoice(result)
const options = computed(() => {
  const ages = distinct(choice.indices.map(({ age }) => age))
  return ages
    .slice(0, -1)
    .map((age) => ({ value: String(age), label: `Ages ${age} to ${ages[ages.length - 1]}` }))
})
const from = ref('')
watch(options, () => (from.value = options.value.at(-1)?.value ?? ''), { immediate: true })

function submit(): void {
  const age = Number(from.value)
  const reaching = result.fitted.filter(
    (index) => index.age >= (typeof result.model.tieQFrom === 'number' ? result.model.tieQFrom : age),
  )
  emit('add', choice.survey, age, [...new Set(reaching.map(({ survey }) => survey))])
}
</script>

<template>
  <AppDialog
    open
    title="Tie catchability across older ages"
    description="One q for the oldest ages steadies the survivors, if the survey catches those ages alike."
    submit-label="Tie them"
    :submit-disabled="options.length === 0"
    @submit="submit"
    @update:open="emit('close')"
  >
    <SelectField v-model="choice.position" label="Survey" :options="choice.options" />
    <SelectField v-if="options.length" v-model="from" label="Ages that share a q" :options="options" />
    <p v-else class="muted">There is only one age here, and so nothing to tie.</p>
  </AppDialog>
</template>
