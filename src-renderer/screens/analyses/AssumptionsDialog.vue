<script setup lang="ts">
import {
  assumptionsSchema,
  SPR_SHARES,
  USUAL_ASSUMPTIONS,
  type Assumptions,
} from '@shared/settings/assumptions'
import { LIMITS } from '@shared/stock/limits'
import { reactive } from 'vue'
import AppDialog from '../../components/AppDialog.vue'
import { provideOwnFields } from '../../components/fields/invalid-fields'
import NumberField from '../../components/fields/NumberField.vue'

const props = defineProps<{ assumptions: Assumptions }>()
const emit = defineEmits<{ apply: [changed: Assumptions]; close: [] }>()
const changed = reactive({ ...props.assumptions })
const isInvalid = provideOwnFields()

const YEARS = `a whole number from 1 to ${LIMITS.years}`
const FIELDS = [
  {
    key: 'averageYears',
    label: 'Years to average',
    help: 'The last years of the catch, for M, selectivity, weights and maturity.',
    expected: YEARS,
  },
  {
    key: 'recruitYears',
    label: 'Years of recruits',
    help: 'The last years of the catch, whose geometric mean gives future recruits.',
    expected: YEARS,
  },
  {
    key: 'spr',
    label: 'Share of SSB per recruit',
    help: 'What the reference F leaves of the unfished level: 0.4 gives F40%.',
    expected: `a number from ${SPR_SHARES.min} to ${SPR_SHARES.max}`,
  },
] as const
</script>

<template>
  <AppDialog
    open
    title="Assumptions of the forecast"
    description="These need no refit. They are kept with the fit, and its report uses them."
    submit-label="Apply"
    :submit-disabled="isInvalid"
    @submit="emit('apply', { ...changed })"
    @update:open="emit('close')"
  >
    <NumberField
      v-for="{ key, label, help, expected } in FIELDS"
      :key
      :model-value="changed[key]"
      :label
      :help="`${help} Default: ${USUAL_ASSUMPTIONS[key]}.`"
      :expected
      :whole="key !== 'spr'"
      :accepts="(value) => assumptionsSchema.shape[key].safeParse(value).success"
      @update:model-value="changed[key] = $event ?? changed[key]"
    />
  </AppDialog>
</template>
