<script setup lang="ts">
import { MODEL_LABELS } from '@shared/settings/labels'
import {
  cohortChoicesSchema,
  resolveCohort,
  type CohortChoices,
  type CohortSettings,
} from '@shared/settings/cohort'
import { computed, ref } from 'vue'
import CheckField from '../../components/fields/CheckField.vue'
import NumberField from '../../components/fields/NumberField.vue'
import SelectField from '../../components/fields/SelectField.vue'
import { beforeSwitching, optionRows, withPreset } from '../options/edit-options'
import RemovalNote from '../options/RemovalNote.vue'
import { useUndoableEdit } from '../options/use-undoable-edit'
import FormHeading from './FormHeading.vue'
import { helpWithDefault, MODEL_FIELDS, PRESETS } from './model-fields'

const { mortalityIsKnown } = defineProps<{ title: string; mortalityIsKnown: boolean }>()
const choices = defineModel<CohortChoices>({ required: true })

const defaults = computed(() => resolveCohort({ preset: choices.value.preset }, mortalityIsKnown))
const model = computed(() => resolveCohort(choices.value, mortalityIsKnown))
const changed = computed(() => MODEL_FIELDS.filter(({ key }) => model.value[key] !== defaults.value[key]))
const changeCount = computed(
  () => changed.value.length + optionRows(choices.value).filter(({ kind }) => kind !== 'Left out').length,
)
/** Part of each field's key. Raising it recreates the fields, so that a reset also clears half-typed entries. */
const restarts = ref(0)

const { edit, removal } = useUndoableEdit(choices)

function startAgain(changed: CohortChoices): void {
  edit('preset', changed)
  restarts.value++
}

function startFrom(preset: string): void {
  startAgain(withPreset(choices.value, preset === 'paper' ? preset : undefined, mortalityIsKnown))
}

/** Resets the model to its preset. The indices left out stay so, since that is a choice of data and not of model. */
function reset(): void {
  const { preset, leaveOut } = choices.value
  startAgain({ ...(preset && { preset }), ...(leaveOut && { leaveOut }) })
}

/** A setting put back to its default is dropped, so that it follows the default when the data change. */
function set(key: keyof CohortSettings, value: unknown): void {
  const others = Object.entries(beforeSwitching(choices.value, key)).filter(([name]) => name !== key)
  const entries = value === defaults.value[key] ? others : [...others, [key, value]]
  edit(key, cohortChoicesSchema.parse(Object.fromEntries(entries)))
}

const isFraction = (value: number | null): boolean =>
  cohortChoicesSchema.shape.catchTiming.safeParse(value).success
</script>

<template>
  <FormHeading :title="title" :change-count="changeCount" @reset="reset" />
  <SelectField
    :model-value="choices.preset ?? 'recommended'"
    :label="MODEL_LABELS.preset"
    help="Sets the defaults below."
    :options="PRESETS"
    @update:model-value="startFrom"
  />
  <RemovalNote :removal="removal" at="preset" />
  <div
    v-for="field in MODEL_FIELDS"
    :key="`${field.key} ${restarts}`"
    :class="{ 'changed-setting': changed.includes(field) }"
  >
    <CheckField
      v-if="field.kind === 'switch'"
      :model-value="model[field.key]"
      :label="MODEL_LABELS[field.key]"
      :help="helpWithDefault(field, defaults)"
      @update:model-value="set(field.key, $event)"
    />
    <SelectField
      v-else-if="field.kind === 'choice'"
      :model-value="model[field.key]"
      :label="MODEL_LABELS[field.key]"
      :help="helpWithDefault(field, defaults)"
      :options="field.options"
      @update:model-value="set(field.key, $event)"
    />
    <NumberField
      v-else
      :model-value="model[field.key]"
      :label="MODEL_LABELS[field.key]"
      :help="helpWithDefault(field, defaults)"
      expected="a number from 0 to 1"
      :accepts="isFraction"
      @update:model-value="set(field.key, $event)"
    />
    <RemovalNote :removal="removal" :at="field.key" />
  </div>
</template>
