<script setup lang="ts">
import { findingOf } from '@shared/results/verdict'
import { LABELS } from '@shared/settings/labels'
import { CATCH } from '@shared/settings/state-space/structure'
import { describeSourceTau, sourceWarnings } from '@shared/runs/fit/view/as-source'
import { computed, watch, watchEffect } from 'vue'
import CalloutBox from '../../components/CalloutBox.vue'
import SelectField from '../../components/fields/SelectField.vue'
import { familyNameOf } from '../fit/families'
import FitErrorPanel from '../fit/FitErrorPanel.vue'
import { useOpenFit } from '../fit/live-fit'
import ModelSummary from '../settings/ModelSummary.vue'
import { usePlanForm } from './plan-form'
import PlanPane from './PlanPane.vue'

const props = defineProps<{ stockId: number }>()
const fit = useOpenFit(props.stockId)
const form = usePlanForm(props.stockId)

const family = computed(() => fit.settings && familyNameOf(fit.settings.model))
const surveys = computed(() =>
  [...new Set(fit.draft?.result.fitted.map(({ survey }) => survey))].filter(
    (name) => name !== CATCH || family.value !== 'state-space',
  ),
)
const options = computed(() => [
  { value: '', label: 'The largest that goes on' },
  ...surveys.value.map((name) => ({ value: name, label: name })),
])

/** The fit to plan from. Undefined until the draft matches the settings on the Fit tab. */
const source = computed(() => (fit.state === 'ready' && fit.draft ? findingOf(fit.draft) : undefined))
const useOfTau = computed(() =>
  source.value?.verdict.finding === 'not-tested'
    ? 'A plan needs τ estimated: let mortality vary freely on the Fit tab.'
    : 'A plan takes the other parameters at the τ corrected for bias, from a calibration of its own.',
)

watch(family, (name) => name && form.useFamily(name), { immediate: true })
// The survey that was picked may have been left out of the fit since.
watchEffect(() => {
  if (fit.draft && !surveys.value.includes(form.survey)) form.survey = ''
})
</script>

<template>
  <PlanPane :stock-id="stockId" :keep-fit="() => fit.keep()">
    <SelectField
      v-model="form.survey"
      :label="LABELS.survey"
      help="It gets the same ages, timing and precision, with errors of its own."
      :options="options"
    />
    <p class="muted small">
      A plan starts from the model on the <RouterLink :to="`/stocks/${stockId}/fit`">Fit</RouterLink> tab, and
      keeps that fit as a run.
    </p>
    <ModelSummary v-if="fit.settings" :choices="fit.settings.model" />
    <p v-if="source" class="muted small">{{ describeSourceTau(source) }} {{ useOfTau }}</p>
    <CalloutBox v-for="{ tone, text } in sourceWarnings(source, 'plan')" :key="text" :tone="tone">{{
      text
    }}</CalloutBox>
    <template #trouble><FitErrorPanel :stock-id="stockId" /></template>
  </PlanPane>
</template>
