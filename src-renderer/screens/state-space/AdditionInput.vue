<script setup lang="ts">
import { STATE_SPACE_LABELS } from '@shared/settings/labels'
import { stateSpaceSettingsSchema, type Additions } from '@shared/settings/state-space/settings'
import type { Stock } from '@shared/stock/stock'
import { computed } from 'vue'
import CheckField from '../../components/fields/CheckField.vue'
import NumberField from '../../components/fields/NumberField.vue'
import SelectField from '../../components/fields/SelectField.vue'
import { DEVIATIONS, valueInWords, type AdditionField } from './additions'
import SurveysField from './SurveysField.vue'

const {
  field,
  defaults,
  stock = undefined,
} = defineProps<{
  field: AdditionField
  model: Additions
  defaults: Additions
  /** Without it, no survey can be picked by name. */
  stock?: Stock
}>()
const emit = defineEmits<{ set: [value: unknown] }>()

const common = computed(() => ({
  label: STATE_SPACE_LABELS[field.key],
  help: `${field.help} Default:\u00a0${valueInWords(field, defaults[field.key])}.`,
  'onUpdate:modelValue': (value: unknown) => emit('set', value),
}))
/** An index without ages has one value a year, and so no year effect. */
const surveys = computed(() =>
  stock?.surveys
    .filter(({ leftOut, biomass }) => leftOut === undefined && !(biomass && field.key === 'yearEffects'))
    .map(({ name }) => name),
)
const isSd = (value: number | null): boolean =>
  stateSpaceSettingsSchema.shape.mPriorSd.safeParse(value).success
</script>

<template>
  <CheckField v-if="field.kind === 'switch'" v-bind="common" :model-value="model[field.key]" />
  <SurveysField
    v-else-if="field.kind === 'surveys'"
    v-bind="common"
    :model-value="model[field.key]"
    :surveys="surveys"
  />
  <SelectField
    v-else-if="field.kind === 'deviations'"
    v-bind="common"
    :model-value="model.deviations"
    :options="DEVIATIONS"
  />
  <NumberField
    v-else
    v-bind="common"
    :model-value="model.mPriorSd"
    expected="a number from 0 to 100"
    :accepts="isSd"
  />
</template>
