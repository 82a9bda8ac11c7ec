<script setup lang="ts">
import { fitSettingsSchema, type FitSettings } from '@shared/settings/fit'
import NumberField from '../../components/fields/NumberField.vue'
import SelectField from '../../components/fields/SelectField.vue'

const OUTER: { value: FitSettings['outer']; label: string }[] = [
  { value: 'bfgs', label: 'Quasi-Newton (BFGS)' },
  { value: 'gss-curvature', label: 'Curvature GSS' },
  { value: 'gss-sparse', label: 'Sparse GSS' },
]
const INNER: { value: FitSettings['inner']; label: string }[] = [
  { value: 'newton', label: 'Newton' },
  { value: 'bfgs', label: 'BFGS' },
]

const settings = defineModel<FitSettings>({ required: true })
const standard = fitSettingsSchema.parse({})
const startOpen = (['outer', 'inner', 'innerTolerance'] as const).some(
  (key) => settings.value[key] !== standard[key],
)

const isTolerance = (value: number | null): boolean =>
  fitSettingsSchema.shape.innerTolerance.safeParse(value).success
</script>

<template>
  <details :open="startOpen">
    <summary class="eyebrow">Advanced</summary>
    <div class="stack">
      <SelectField
        :model-value="settings.outer"
        label="Outer optimiser"
        help="Searches over the parameters. GSS needs no gradient, and is far slower. Default: quasi-Newton."
        :options="OUTER"
        @update:model-value="settings = { ...settings, outer: $event }"
      />
      <SelectField
        :model-value="settings.inner"
        label="Inner optimiser"
        help="Finds the yearly deviations (ε) at each step. Default: Newton."
        :options="INNER"
        @update:model-value="settings = { ...settings, inner: $event }"
      />
      <NumberField
        :model-value="settings.innerTolerance"
        label="Inner tolerance"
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
