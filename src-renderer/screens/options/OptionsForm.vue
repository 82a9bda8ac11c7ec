<script setup lang="ts">
import type { Fit } from '@shared/results/runs'
import type { ModelChoices } from '@shared/settings/model'
import { valueFor } from '@shared/settings/options'
import { computed, shallowRef, useTemplateRef } from 'vue'
import AppIcon from '../../components/AppIcon.vue'
import CheckField from '../../components/fields/CheckField.vue'
import { addFixed, addOmission, addTie, optionRows, switchCovariate } from './edit-options'
import FixDialog from './FixDialog.vue'
import LeaveOutDialog from './LeaveOutDialog.vue'
import TieDialog from './TieDialog.vue'

/** The dialogs offer the surveys, ages and estimates of `fit`. */
const { fit } = defineProps<{ fit: Fit | null }>()
const choices = defineModel<ModelChoices>({ required: true })

const rows = computed(() => optionRows(choices.value))
const covariates = computed(() => fit?.data.stock.covariates?.series.map(({ name }) => name) ?? [])
const canTie = computed(() => fit?.result.model.catchability === 'age')
const dialog = shallowRef<{ kind: 'fix' | 'tie' | 'omit'; fit: Fit }>()
const heading = useTemplateRef<HTMLElement>('heading')

function open(kind: 'fix' | 'tie' | 'omit'): void {
  if (fit) dialog.value = { kind, fit }
}

function apply(changed: ModelChoices): void {
  dialog.value = undefined
  choices.value = changed
}

/** The button goes with its row, and the keyboard's place must not go with it. */
function remove(changed: ModelChoices): void {
  heading.value?.focus()
  choices.value = changed
}
</script>

<template>
  <div v-if="fit" class="options stack">
    <h2 class="eyebrow">Covariates of mortality</h2>
    <CheckField
      v-for="name in covariates"
      :key="name"
      :label="name"
      :model-value="valueFor(choices.fix?.beta, name) !== 0"
      @update:model-value="choices = switchCovariate(choices, name, $event)"
    />
    <p class="muted small">
      {{
        covariates.length
          ? 'τ is the variation that these leave unexplained.'
          : 'None. Add a table of yearly values on the Data tab.'
      }}
    </p>
  </div>
  <div class="options stack">
    <h2 ref="heading" class="eyebrow" tabindex="-1">Fix, tie or leave out</h2>
    <ul v-if="rows.length" class="plain-list" aria-label="Options in use">
      <li v-for="({ kind, text, without }, position) in rows" :key="position" class="row">
        <p class="grow">
          <span class="muted">{{ kind }}:</span> {{ text }}
        </p>
        <button
          class="button quiet icon"
          :aria-label="`Remove: ${text}`"
          title="Remove"
          @click="remove(without)"
        >
          <AppIcon name="close" :size="12" />
        </button>
      </li>
    </ul>
    <p v-else class="muted small">
      Hold a parameter at a value, give the older ages one q, or fit without some indices.
    </p>
    <div class="row adders">
      <button class="button small" :disabled="!fit" @click="open('fix')">Fix…</button>
      <button class="button small" :disabled="!canTie" @click="open('tie')">Tie q…</button>
      <button class="button small" :disabled="!fit" @click="open('omit')">Leave out…</button>
    </div>
  </div>
  <FixDialog
    v-if="dialog?.kind === 'fix'"
    :result="dialog.fit.result"
    @add="apply(addFixed(choices, $event))"
    @close="dialog = undefined"
  />
  <TieDialog
    v-else-if="dialog?.kind === 'tie'"
    :result="dialog.fit.result"
    @add="(...tie) => apply(addTie(choices, ...tie))"
    @close="dialog = undefined"
  />
  <LeaveOutDialog
    v-else-if="dialog"
    :result="dialog.fit.result"
    :axis="dialog.fit.data.stock.catch.axis"
    @add="apply(addOmission(choices, $event))"
    @close="dialog = undefined"
  />
</template>

<style scoped>
.options {
  padding-top: 14px;
  gap: 8px;
  overflow-wrap: anywhere;
  border-top: 1px solid var(--border);
}

h2 {
  outline: none;
}

li {
  margin: 0 0 4px -11px;
  padding-left: 9px;
  border-left: 2px solid var(--accent);
  font-size: 13px;
  line-height: 1.35;
}

.adders {
  flex-wrap: wrap;
  gap: 6px;
}
</style>
