<script setup lang="ts">
/** Each fleet's errors, its plus group, and what it measures if it has no ages. */
import { STRUCTURE_LABELS } from '@shared/settings/labels'
import { CATCH, type FleetStructure, type Structure } from '@shared/settings/state-space/structure'
import type { Stock } from '@shared/stock/stock'
import { computed } from 'vue'
import { fleetLabel, fleetsInUse, withErrors, withFleet } from './sharing'

const ERRORS: Record<FleetStructure['errors'], string> = {
  independent: 'Independent',
  ar: 'AR: fading with distance',
  unstructured: 'Any correlation',
}
const MEASURES: Record<FleetStructure['measures'], string> = {
  ssb: 'SSB',
  'fishable-biomass': 'Fishable biomass',
  'total-biomass': 'Total biomass',
  'total-number': 'Total number',
  nothing: 'Nothing: leave it out',
}

const { stock } = defineProps<{ stock: Stock }>()
const structure = defineModel<Structure>({ required: true })

const fleets = computed(() =>
  fleetsInUse(stock).map(({ name, ages, hasAges, plusGroup }) => ({
    name,
    ages,
    hasAges,
    label: fleetLabel(name),
    own: structure.value.fleets[name],
    // The catch can have a plus group only if its data do.
    isLocked: name === CATCH && !plusGroup,
  })),
)

const valueOf = (event: Event): string => (event.target as HTMLSelectElement).value

function setErrors(name: string, event: Event): void {
  structure.value = withErrors(structure.value, stock, name, valueOf(event) as FleetStructure['errors'])
}

function set(name: string, changes: Partial<FleetStructure>): void {
  structure.value = withFleet(structure.value, name, changes)
}

const setMeasure = (name: string, event: Event): void =>
  set(name, { measures: valueOf(event) as FleetStructure['measures'] })
</script>

<template>
  <table aria-label="Fleets">
    <thead>
      <tr>
        <th scope="col">Fleet</th>
        <th scope="col">{{ STRUCTURE_LABELS.measures }}</th>
        <th scope="col">{{ STRUCTURE_LABELS.errors }}</th>
        <th scope="col">{{ STRUCTURE_LABELS.plusGroup }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ name, label, ages, hasAges, own, isLocked } in fleets" :key="name">
        <th scope="row">{{ label }}</th>
        <template v-if="hasAges">
          <td>Numbers at {{ ages[0] < ages[1] ? `ages ${ages[0]} to ${ages[1]}` : `age ${ages[0]}` }}</td>
          <td>
            <select
              class="input"
              :aria-label="`Errors of ${label}`"
              :value="own.errors"
              @change="setErrors(name, $event)"
            >
              <option v-for="(text, value) in ERRORS" :key="value" :value="value">{{ text }}</option>
            </select>
          </td>
          <td>
            <div class="row">
              <input
                type="checkbox"
                :aria-label="`Plus group of ${label}`"
                :checked="own.plusGroup"
                :disabled="isLocked"
                @change="set(name, { plusGroup: !own.plusGroup })"
              />
              <span v-if="isLocked" class="muted small">Set on the Data tab</span>
            </div>
          </td>
        </template>
        <template v-else>
          <td>
            <select
              class="input"
              :aria-label="`What ${label} measures`"
              :value="own.measures"
              @change="setMeasure(name, $event)"
            >
              <option v-for="(text, value) in MEASURES" :key="value" :value="value">{{ text }}</option>
            </select>
          </td>
          <td colspan="2" class="muted">It has no ages.</td>
        </template>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
  font-size: 13px;
}

th,
td {
  padding: 3px 16px 3px 0;
  text-align: left;
}

th {
  font-weight: 500;
  overflow-wrap: anywhere;
}

thead th {
  color: var(--muted);
  font-size: var(--text-small);
}
</style>
