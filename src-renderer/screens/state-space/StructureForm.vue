<script setup lang="ts">
import { STRUCTURE_LABELS } from '@shared/settings/labels'
import { agesOf } from '@shared/settings/state-space/defaults'
import type { StateSpaceChoices } from '@shared/settings/state-space/settings'
import type { Structure } from '@shared/settings/state-space/structure'
import type { Stock } from '@shared/stock/stock'
import { ref } from 'vue'
import SelectField from '../../components/fields/SelectField.vue'
import RemovalNote from '../options/RemovalNote.vue'
import { useUndoableEdit } from '../options/use-undoable-edit'
import AgeRangeField from './AgeRangeField.vue'
import FleetsDialog from './FleetsDialog.vue'
import { withEditedStructure } from './structure-source'
import StructureSource from './StructureSource.vue'
import YearsField from './YearsField.vue'

const F_CORRELATIONS = [
  { value: 'ar1', label: 'Fading with distance, AR(1)' },
  { value: 'equal', label: 'The same for all ages' },
  { value: 'none', label: 'None' },
] as const
const RECRUITMENTS = [
  { value: 'random-walk', label: 'A random walk' },
  { value: 'ricker', label: 'Ricker' },
  { value: 'beverton-holt', label: 'Beverton-Holt' },
  { value: 'mean', label: 'Around a constant level' },
] as const

const { stock, structure } = defineProps<{ stock: Stock; structure: Structure | undefined }>()
const choices = defineModel<StateSpaceChoices>({ required: true })
const { edit, removal } = useUndoableEdit(choices)

const isEditing = ref(false)

function change(changes: Partial<Structure>): void {
  isEditing.value = false
  if (structure) edit('structure', withEditedStructure(choices.value, stock, { ...structure, ...changes }))
}
</script>

<template>
  <div class="structure stack">
    <h2 class="eyebrow">Structure</h2>
    <StructureSource v-model="choices" :stock="stock" :structure="structure" />
    <template v-if="structure">
      <button type="button" class="button" @click="isEditing = true">Shared parameters and fleets…</button>
      <SelectField
        :model-value="structure.fCorrelation"
        :label="STRUCTURE_LABELS.fCorrelation"
        help="Of the yearly steps in log F."
        :options="F_CORRELATIONS"
        @update:model-value="change({ fCorrelation: $event })"
      />
      <SelectField
        :model-value="structure.recruitment"
        :label="STRUCTURE_LABELS.recruitment"
        help="A stock-recruit curve needs weights and maturity."
        :options="RECRUITMENTS"
        @update:model-value="change({ recruitment: $event })"
      />
      <YearsField
        v-if="structure.recruitment === 'mean'"
        :model-value="structure.recruitmentBreaks"
        :label="STRUCTURE_LABELS.recruitmentBreaks"
        help="Each period has its own level. Blank is one for all years."
        :stock="stock"
        @update:model-value="change({ recruitmentBreaks: $event })"
      />
      <RemovalNote :removal="removal" at="structure" />
      <AgeRangeField
        :model-value="structure.meanFAges"
        :label="STRUCTURE_LABELS.meanFAges"
        help="They change what is shown, not the fit."
        :ages="agesOf(stock)"
        @update:model-value="change({ meanFAges: $event })"
      />
      <FleetsDialog
        v-if="isEditing"
        :structure="structure"
        :stock="stock"
        @apply="change"
        @close="isEditing = false"
      />
    </template>
  </div>
</template>

<style scoped>
.structure {
  padding-top: 14px;
  border-top: 1px solid var(--border);
}

h2 {
  margin-bottom: -4px;
}
</style>
