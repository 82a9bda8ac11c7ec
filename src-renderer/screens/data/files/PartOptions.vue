<script setup lang="ts">
import { holderOf, LAYOUTS, type Part, type PartChoices } from '@shared/stock/loading'
import { computed } from 'vue'
import SelectField from '../../../components/fields/SelectField.vue'
import TextField from '../../../components/fields/TextField.vue'
import { ownValue, sourceKey, withoutFile, withPart } from '../draft'
import { useDataEditor } from '../data-editor'
import { LAYOUT_LABELS } from './labels'

const { part } = defineProps<{ part: Part }>()
const { draft, change, stock } = useDataEditor()

const AUTOMATIC = { value: 'auto', label: 'Automatic' } as const
const LAYOUT_OPTIONS = [AUTOMATIC, ...LAYOUTS.map((value) => ({ value, label: LAYOUT_LABELS[value] }))]
const DECIMAL_OPTIONS = [
  AUTOMATIC,
  { value: 'point', label: 'Point (1.5)' },
  { value: 'comma', label: 'Comma (1,5)' },
] as const

const choices = computed(() => ownValue(draft.value.choices.parts, part.id))
const isTable = computed(() => ['delimited', 'workbook', 'r-table'].includes(part.format))
/** Its file or archive, if that is not yet saved. */
const unsaved = computed(() => holderOf(part.file, draft.value.files)?.name)
const holderNoun = computed(() =>
  unsaved.value !== part.file ? 'archive' : part.format === 'workbook' ? 'workbook' : 'file',
)
/** The survey's name. It is known only if the user gave one, or the file or sheet holds a single survey. */
const surveyName = computed(() => {
  const surveys = stock.value?.surveys.filter(({ source }) => sourceKey(source) === sourceKey(part)) ?? []
  return choices.value?.surveyName ?? (surveys.length === 1 ? surveys[0].name : undefined)
})

const choose = (chosen: PartChoices): void => change(withPart(draft.value, part.id, chosen))
const typed = (event: Event): string => (event.target as HTMLInputElement).value.trim()
</script>

<template>
  <div class="options">
    <template v-if="isTable || part.format === 'lowestoft'">
      <SelectField
        v-if="isTable"
        label="Layout"
        :options="LAYOUT_OPTIONS"
        :model-value="choices?.layout ?? 'auto'"
        @update:model-value="choose({ layout: $event === 'auto' ? undefined : $event })"
      />
      <SelectField
        label="Decimal mark"
        :options="DECIMAL_OPTIONS"
        :model-value="choices?.decimal ?? 'auto'"
        @update:model-value="choose({ decimal: $event === 'auto' ? undefined : $event })"
      />
      <TextField
        v-if="part.layout === 'long' || choices?.valueColumn"
        label="Column of values"
        placeholder="Automatic"
        :model-value="choices?.valueColumn ?? ''"
        @change="choose({ valueColumn: typed($event) || undefined })"
      />
      <TextField
        v-if="isTable && part.role === 'survey'"
        label="Survey name"
        placeholder="Automatic"
        :model-value="surveyName ?? ''"
        @change="choose({ surveyName: typed($event) || undefined })"
      />
    </template>
    <div class="row">
      <button class="button small" :disabled="!choices" @click="change(withPart(draft, part.id))">
        Reset my choices
      </button>
      <button v-if="unsaved" class="button small" @click="change(withoutFile(draft, unsaved))">
        Remove {{ holderNoun }}
      </button>
    </div>
  </div>
</template>

<style scoped>
.options {
  display: grid;
  grid-template-columns: 1fr 1fr;
  margin-top: 8px;
  padding: 10px;
  border-radius: var(--radius);
  background: var(--sunken);
  gap: 6px 10px;
}

.row {
  grid-column: 1 / -1;
}
</style>
