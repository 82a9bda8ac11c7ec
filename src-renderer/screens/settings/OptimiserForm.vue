<script setup lang="ts">
import { fitSettingsSchema, type FitSettings } from '@shared/settings/fit'
import { LABELS } from '@shared/settings/labels'
import NumberField from '../../components/fields/NumberField.vue'
import SelectField from '../../components/fields/SelectField.vue'

interface Choice<Id> {
  value: Id
  label: string
}

const OUTER: Choice<FitSettings['outer']>[] = [
  { value: 'bfgs', label: 'Quasi-Newton (BFGS)' },
  { value: 'lbfgs', label: 'L-BFGS' },
  { value: 'gss-curvature', label: 'Curvature GSS' },
]
const INNER: Choice<FitSettings['inner']>[] = [
  { value: 'newton', label: 'Newton' },
  { value: 'truncated-newton', label: 'Truncated Newton' },
  { value: 'bfgs', label: 'BFGS' },
]

const settings = defineModel<FitSettings>({ required: true })
const standard = fitSettingsSchema.parse({})
const startOpen = (['outer', 'inner', 'innerTolerance', 'level'] as const).some(
  (key) => settings.value[key] !== standard[key],
)

/** A run from the command line may have used a method that is not offered here. */
function including<Id extends string>(options: Choice<Id>[], chosen: Id): Choice<Id>[] {
  return options.some(({ value }) => value === chosen)
    ? options
    : [...options, { value: chosen, label: chosen }]
}

const isTolerance = (value: number | null): boolean =>
  fitSettingsSchema.shape.innerTolerance.safeParse(value).success
</script>

<template>
  <details :open="startOpen">
    <summary class="eyebrow">Advanced</summary>
    <div class="stack">
      <slot />
      <SelectField
        :model-value="settings.outer"
        :label="LABELS.outer"
        help="Searches over the parameters. L-BFGS is a slower second opinion. GSS needs no gradient, and is far slower. Default: quasi-Newton."
        :options="including(OUTER, settings.outer)"
        @update:model-value="settings = { ...settings, outer: $event }"
      />
      <SelectField
        :model-value="settings.inner"
        :label="LABELS.inner"
        help="Finds the random effects, such as the yearly deviations (ε), at each step. The others reach the same answer more slowly. Default: Newton."
        :options="including(INNER, settings.inner)"
        @update:model-value="settings = { ...settings, inner: $event }"
      />
      <NumberField
        :model-value="settings.innerTolerance"
        :label="LABELS.innerTolerance"
        help="Holds it fixed, as in 1e-6. Default: blank, so that it tightens as the search converges."
        expected="a number above 0, or nothing"
        :accepts="isTolerance"
        @update:model-value="settings = { ...settings, innerTolerance: $event }"
      />
    </div>
  </details>
</template>

<style scoped>
details {
  padding-top: 10px;
  border-top: 1px solid var(--border);
}

summary {
  padding: 4px 0;
}

.stack {
  margin-top: 8px;
}
</style>
