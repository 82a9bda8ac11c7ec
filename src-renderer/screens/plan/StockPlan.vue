<script setup lang="ts">
import { computed, watchEffect } from 'vue'
import SelectField from '../../components/fields/SelectField.vue'
import FitTrouble from '../fit/FitTrouble.vue'
import { useOpenFit } from '../fit/use-open-fit'
import { usePlanForm } from './plan-form'
import PlanPane from './PlanPane.vue'

const props = defineProps<{ stockId: number }>()
const fit = useOpenFit(props.stockId)
const form = usePlanForm(props.stockId)

const surveys = computed(() => [...new Set(fit.draft?.result.fitted.map(({ survey }) => survey))])
const options = computed(() => [
  { value: '', label: 'The largest that goes on' },
  ...surveys.value.map((name) => ({ value: name, label: name })),
])

// The survey that was picked may have been left out of the fit since.
watchEffect(() => {
  if (fit.draft && !surveys.value.includes(form.survey)) form.survey = ''
})
</script>

<template>
  <PlanPane :stock-id="stockId" :keep-fit="() => fit.keep()">
    <SelectField
      v-model="form.survey"
      label="An added survey copies"
      help="It gets the same ages, timing and precision, with errors of its own."
      :options="options"
    />
    <p class="muted small">
      A plan starts from the model on the <RouterLink :to="`/stocks/${stockId}/fit`">Fit</RouterLink> tab, and
      keeps that fit as a run.
    </p>
    <template #trouble><FitTrouble :stock-id="stockId" /></template>
  </PlanPane>
</template>
