<script setup lang="ts">
import type { Fit } from '@shared/runs/fit/schema'
import type { ModelChoices } from '@shared/settings/model'
import { valueFor } from '@shared/settings/options'
import { computed, shallowRef } from 'vue'
import CheckField from '../../components/fields/CheckField.vue'
import { switchCovariate } from './edit-options'
import FixDialog from './FixDialog.vue'
import LeaveOutDialog from './LeaveOutDialog.vue'
import RemovalNote from './RemovalNote.vue'
import OptionList from './OptionList.vue'
import TieDialog from './TieDialog.vue'
import { useUndoableEdit } from './use-undoable-edit'

const DIALOGS = { fix: FixDialog, tie: TieDialog, omit: LeaveOutDialog }

/** The dialogs offer the surveys, ages and estimates of `fit`. */
const { fit } = defineProps<{ fit: Fit | null }>()
const choices = defineModel<ModelChoices>({ required: true })

const { edit, removal } = useUndoableEdit(choices)
const covariates = computed(() => fit?.data.stock.covariates?.series.map(({ name }) => name) ?? [])
/** The state-space model ties q in its structure instead. */
const hasTies = computed(() => choices.value.family !== 'state-space')
const canTie = computed(
  () => fit && fit.result.model.family !== 'state-space' && fit.result.model.catchability === 'age',
)
const dialog = shallowRef<{ kind: keyof typeof DIALOGS; fit: Fit }>()

function open(kind: keyof typeof DIALOGS): void {
  if (fit) dialog.value = { kind, fit }
}

function apply(changed: ModelChoices): void {
  dialog.value = undefined
  choices.value = changed
}

/** Ticking a covariate only removes the β = 0 that unticking it added, so that gets no note. */
function useCovariate(name: string, isUsed: boolean): void {
  edit(isUsed ? '' : 'covariates', switchCovariate(choices.value, name, isUsed))
}
</script>

<template>
  <div v-if="fit" class="model-options stack">
    <h2 class="eyebrow">Covariates of mortality</h2>
    <CheckField
      v-for="name in covariates"
      :key="name"
      :label="name"
      :model-value="valueFor(choices.fix?.beta, name) !== 0"
      @update:model-value="useCovariate(name, $event)"
    />
    <RemovalNote :removal="removal" at="covariates" />
    <p class="muted small">
      {{
        covariates.length
          ? 'τ is the variation that these leave unexplained.'
          : 'None. Add a table of yearly values on the Data tab.'
      }}
    </p>
  </div>
  <OptionList
    v-slot="{ isEmpty }"
    v-model="choices"
    :title="hasTies ? 'Fix, tie or leave out' : 'Fix or leave out'"
  >
    <p v-if="isEmpty" class="muted small">
      {{
        hasTies
          ? 'Hold a parameter at a value, give the older ages one q, or fit without some indices.'
          : 'Hold a parameter at a value, or fit without some indices or catches.'
      }}
    </p>
    <div class="row adders">
      <button class="button small" :disabled="!fit" @click="open('fix')">Fix…</button>
      <button v-if="hasTies" class="button small" :disabled="!canTie" @click="open('tie')">Tie q…</button>
      <button class="button small" :disabled="!fit" @click="open('omit')">Leave out…</button>
    </div>
  </OptionList>
  <component
    :is="DIALOGS[dialog.kind]"
    v-if="dialog"
    :fit="dialog.fit"
    :choices="choices"
    @apply="apply"
    @close="dialog = undefined"
  />
</template>

<style scoped>
.adders {
  flex-wrap: wrap;
  gap: 6px;
}
</style>
