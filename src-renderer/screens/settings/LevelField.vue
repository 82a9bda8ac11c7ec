<script setup lang="ts">
import { fitSettingsSchema, LEVELS, type FitSettings } from '@shared/settings/fit'
import { LABELS } from '@shared/settings/labels'
import NumberField from '../../components/fields/NumberField.vue'

const settings = defineModel<FitSettings>({ required: true })
const isLevel = (value: number | null): boolean =>
  fitSettingsSchema.shape.level.safeParse(value ?? undefined).success

function setLevel(level: number | null): void {
  const { model, outer, inner, innerTolerance } = settings.value
  settings.value = { model, outer, inner, innerTolerance, ...(level !== null && { level }) }
}
</script>

<template>
  <NumberField
    :model-value="settings.level ?? null"
    :label="LABELS.level"
    help="Of the interval for τ, as in 0.9. The 95% interval is always given too. Default: blank."
    :expected="`a number from ${LEVELS.min} to ${LEVELS.max}, or nothing`"
    :accepts="isLevel"
    @update:model-value="setLevel"
  />
</template>
