<script setup lang="ts">
import { extent } from '@shared/numbers'
import { MODEL_LABELS, STATE_SPACE_LABELS } from '@shared/settings/labels'
import { listFixed } from '@shared/settings/options'
import { agesOf } from '@shared/settings/state-space/defaults'
import { resolveAdditions, type StateSpaceChoices } from '@shared/settings/state-space/settings'
import type { Stock } from '@shared/stock/stock'
import { computed, ref } from 'vue'
import SelectField from '../../components/fields/SelectField.vue'
import RemovalNote from '../options/RemovalNote.vue'
import { useUndoableEdit } from '../options/use-undoable-edit'
import FormHeading from '../settings/FormHeading.vue'
import { isSame } from '../settings/is-same'
import AdditionInput from './AdditionInput.vue'
import {
  changedFields,
  defaultsOf,
  MORTALITY_FIELDS,
  PRESETS,
  RIVAL_FIELDS,
  withAddition,
  withoutKeys,
  withPreset,
} from './additions'
import AgeRangeField from './AgeRangeField.vue'
import { shownStructure } from './structure-source'
import StructureForm from './StructureForm.vue'

const { stock } = defineProps<{ stock: Stock }>()
const choices = defineModel<StateSpaceChoices>({ required: true })
const { edit, removal } = useUndoableEdit(choices)

const ages = computed(() => agesOf(stock))
const model = computed(() => resolveAdditions(choices.value))
const changed = computed(() => changedFields(choices.value))
const changeCount = computed(
  () => changed.value.length + listFixed(choices.value.fix).length + (choices.value.varyingAges ? 1 : 0),
)
const groups = computed(() =>
  [MORTALITY_FIELDS, RIVAL_FIELDS].map((fields) =>
    fields.filter(({ applies }) => applies?.(model.value) ?? true),
  ),
)
const structure = computed(() => shownStructure(choices.value, stock))
const presetHelp = computed(() => {
  const file = structure.value?.file
  const purpose = choices.value.preset
    ? 'By itself this is SAM’s model, and does not test mortality.'
    : 'Mortality may vary, and so may what could pose as it. SSB and F then differ from the assessment’s.'
  return file ? `${purpose} The structure, below, is that of “${file}”.` : purpose
})
/** Part of each field's key. Raising it recreates the fields, so that a reset also clears half-typed entries. */
const restarts = ref(0)

function startFrom(preset: string | undefined, from = choices.value): void {
  edit('preset', withPreset(from, preset === 'assessment' ? preset : undefined))
  restarts.value++
}

function setVaryingAges(varyingAges: [number, number]): void {
  const others = withoutKeys(choices.value, ['varyingAges'])
  choices.value = isSame(varyingAges, extent(ages.value)) ? others : { ...others, varyingAges }
}
</script>

<template>
  <FormHeading
    title="Settings"
    :change-count="changeCount"
    @reset="startFrom(choices.preset, withoutKeys(choices, ['fix']))"
  />
  <SelectField
    :model-value="choices.preset ?? 'default'"
    :label="MODEL_LABELS.preset"
    :help="presetHelp"
    :options="PRESETS"
    @update:model-value="startFrom($event)"
  />
  <RemovalNote :removal="removal" at="preset" />
  <template v-for="(fields, isRival) in groups" :key="isRival">
    <h2 v-if="isRival" class="eyebrow rivals">Rival explanations</h2>
    <div
      v-for="field in fields"
      :key="`${field.key} ${restarts}`"
      :class="{ 'changed-setting': changed.includes(field) }"
    >
      <AdditionInput
        :field="field"
        :model="model"
        :defaults="defaultsOf(choices)"
        :stock="stock"
        @set="edit(field.key, withAddition(choices, field, $event))"
      />
      <RemovalNote :removal="removal" :at="field.key" />
    </div>
    <AgeRangeField
      v-if="!isRival"
      :class="{ 'changed-setting': choices.varyingAges }"
      :model-value="choices.varyingAges ?? extent(ages)"
      :label="STATE_SPACE_LABELS.varyingAges"
      help="Deviations and covariates act on these. Default: all."
      :ages="ages"
      @update:model-value="setVaryingAges"
    />
  </template>
  <StructureForm v-model="choices" :stock="stock" :structure="structure" />
</template>

<style scoped>
.rivals {
  margin-bottom: -4px;
  padding-top: 14px;
  border-top: 1px solid var(--border);
}
</style>
