<script setup lang="ts">
/** Edits a copy of the structure, since the steps from one sound structure to another need not be sound. */
import { agesOf } from '@shared/settings/state-space/defaults'
import type { Structure } from '@shared/settings/state-space/structure'
import type { Stock } from '@shared/stock/stock'
import { useManualRefHistory } from '@vueuse/core'
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui'
import { computed, ref, shallowRef } from 'vue'
import AppDialog from '../../components/AppDialog.vue'
import AppIcon from '../../components/AppIcon.vue'
import { useInvalidFields } from '../../components/fields/invalid-fields'
import FleetTable from './FleetTable.vue'
import GroupGrid from './GroupGrid.vue'
import { regrouped, SHARED_PARAMETERS, withScaledYears, type SharedParameter } from './sharing'
import YearsField from './YearsField.vue'

const { structure, stock } = defineProps<{ structure: Structure; stock: Stock }>()
defineEmits<{ apply: [edited: Structure]; close: [] }>()

const edited = shallowRef(structure)
const { commit, undo, canUndo, history } = useManualRefHistory(edited)
const hasInvalid = useInvalidFields()

const shown = ref<keyof typeof SHARED_PARAMETERS>('f')
const parameter = computed((): SharedParameter => SHARED_PARAMETERS[shown.value])
const rows = computed(() => parameter.value.rowsOf(edited.value, stock))

function change(changed: Structure): void {
  edited.value = changed
  commit()
}

/** A year can drop out while the list is being typed, and then comes back with the groups that it had. */
function scale(years: number[]): void {
  const catchScaling = history.value.flatMap(({ snapshot }) => snapshot.catchScaling)
  change(withScaledYears({ ...edited.value, catchScaling }, years))
}
</script>

<template>
  <AppDialog
    open
    widest
    title="Shared parameters and fleets"
    description="The fewer the groups, the steadier the fit."
    submit-label="Apply and refit"
    :submit-disabled="!canUndo || hasInvalid"
    @submit="$emit('apply', edited)"
    @update:open="$emit('close')"
  >
    <TabsRoot v-model="shown">
      <div class="row bar">
        <TabsList class="row grow tabs" aria-label="Parameter">
          <TabsTrigger v-for="({ label }, key) in SHARED_PARAMETERS" :key="key" class="tab" :value="key">
            {{ label }}
          </TabsTrigger>
        </TabsList>
        <button type="button" class="button quiet small" :disabled="!canUndo" @click="undo">
          <AppIcon name="undo" :size="12" />Undo
        </button>
      </div>
      <TabsContent :key="shown" class="stack panel" :value="shown">
        <p>{{ parameter.help }}</p>
        <YearsField
          v-if="shown === 'scale'"
          :model-value="edited.catchScaling.map(({ year }) => year)"
          label="Years whose catch is scaled"
          help="A list or ranges, as in 1993–2005, 2008."
          :stock="stock"
          @update:model-value="scale"
        />
        <GroupGrid
          v-if="rows.length"
          :key="rows.map(({ label }) => label).join()"
          :parameter="parameter"
          :rows="rows"
          :ages="agesOf(stock)"
          @regroup="(cells, how) => change(regrouped(edited, stock, parameter, cells, how))"
        />
        <p v-else class="muted">{{ parameter.whenEmpty }}</p>
      </TabsContent>
    </TabsRoot>
    <section class="fleets">
      <h3>Fleets</h3>
      <FleetTable :model-value="edited" :stock="stock" @update:model-value="change" />
    </section>
  </AppDialog>
</template>

<style scoped>
.bar {
  border-bottom: 1px solid var(--border);
}

.tabs {
  flex-wrap: wrap;
  gap: 0 18px;
}

.tab {
  margin-bottom: -1px;
  padding: 7px 0;
  border: 0;
  border-bottom: 2px solid transparent;
  background: none;
  color: var(--muted);
  font: inherit;
  font-weight: 500;
  cursor: pointer;
}

.tab[aria-selected='true'] {
  border-color: var(--accent);
  color: var(--text);
}

.panel {
  min-height: 200px;
  padding-top: 12px;
  gap: 8px;
}

.fleets {
  padding-top: 14px;
  border-top: 1px solid var(--border);
}
</style>
