<script setup lang="ts">
/** The settings of a state-space model that need no stock. */
import { MODEL_LABELS } from '@shared/settings/labels'
import { resolveAdditions, type StateSpaceChoices } from '@shared/settings/state-space/settings'
import { modelForStudy } from '@shared/settings/study-work'
import { computed } from 'vue'
import SelectField from '../../components/fields/SelectField.vue'
import AdditionInput from '../state-space/AdditionInput.vue'
import {
  changedFields,
  defaultsOf,
  MORTALITY_FIELDS,
  PRESETS,
  RIVAL_FIELDS,
  withAddition,
  withPreset,
} from '../state-space/additions'

const choices = defineModel<StateSpaceChoices>({ required: true })
const model = computed(() => resolveAdditions(choices.value))
const changed = computed(() => changedFields(choices.value))
const fields = computed(() =>
  [...MORTALITY_FIELDS, ...RIVAL_FIELDS].filter(({ applies }) => applies?.(model.value) ?? true),
)

function startFrom(preset: string): void {
  const { varyingAges } = choices.value
  const fresh = withPreset(choices.value, preset === 'assessment' ? preset : undefined)
  choices.value = modelForStudy({ ...fresh, ...(varyingAges && { varyingAges }) }) as StateSpaceChoices
}
</script>

<template>
  <SelectField
    :model-value="choices.preset ?? 'default'"
    :label="MODEL_LABELS.preset"
    help="Sets the defaults below. A study always lets mortality vary."
    :options="PRESETS"
    @update:model-value="startFrom"
  />
  <div
    v-for="field in fields"
    :key="`${field.key} ${choices.preset}`"
    :class="{ 'changed-setting': changed.includes(field) }"
  >
    <AdditionInput
      :field="field"
      :model="model"
      :defaults="defaultsOf(choices)"
      @set="choices = withAddition(choices, field, $event)"
    />
  </div>
</template>
