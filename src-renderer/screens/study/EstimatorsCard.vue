<script setup lang="ts">
import type { FitSettings } from '@shared/settings/fit'
import { LABELS } from '@shared/settings/labels'
import { MAX_ESTIMATORS } from '@shared/settings/study'
import { estimatorNames } from '@shared/settings/study-work'
import { computed, ref } from 'vue'
import AppIcon from '../../components/AppIcon.vue'
import CheckField from '../../components/fields/CheckField.vue'
import { useInvalidFields } from '../../components/fields/invalid-fields'
import TextField from '../../components/fields/TextField.vue'
import { familyNameOf, FAMILIES } from '../fit/families'
import FamilyPicker from '../fit/FamilyPicker.vue'
import { optionRows } from '../options/edit-options'
import OptionList from '../options/OptionList.vue'
import ModelForm from '../settings/ModelForm.vue'
import OptimiserForm from '../settings/OptimiserForm.vue'
import AdditionsForm from './AdditionsForm.vue'
import { useStudyForm } from './study-form'

const form = useStudyForm()
const position = ref(0)
/** Switching estimators is disabled while a field is invalid, since that would drop its text. */
const hasInvalid = useInvalidFields()
const all = computed(() => form.entries.estimators)
const shown = computed(() => all.value[position.value])
const names = computed(() => estimatorNames({ estimators: all.value }))

const whyNoStateSpace = computed(() =>
  form.mortalityIsKnown ? undefined : 'It needs ages and a known mortality, which these stocks lack.',
)

function change(settings: FitSettings): void {
  Object.assign(shown.value, settings)
}

function add(): void {
  position.value = all.value.push({ ...shown.value, name: undefined }) - 1
}

function remove(): void {
  all.value.splice(position.value, 1)
  position.value = Math.max(position.value - 1, 0)
}
</script>

<template>
  <div class="card stack">
    <div class="row study-choices" role="group" aria-label="Estimators">
      <template v-if="all.length > 1">
        <button
          v-for="(name, index) in names"
          :key="index"
          type="button"
          class="button small"
          :aria-pressed="index === position"
          :disabled="hasInvalid && index !== position"
          @click="position = index"
        >
          <span class="truncate">{{ name }}</span>
        </button>
      </template>
      <button
        v-if="all.length < MAX_ESTIMATORS"
        type="button"
        class="button quiet small"
        :disabled="hasInvalid"
        @click="add"
      >
        <AppIcon name="plus" :size="12" />Compare another estimator
      </button>
    </div>
    <div :key="`${position} of ${all.length}`" class="stack">
      <div v-if="all.length > 1" class="row naming">
        <div class="grow">
          <TextField
            :model-value="shown.name ?? ''"
            label="Estimator’s name"
            :placeholder="names[position]"
            maxlength="60"
            @update:model-value="shown.name = $event || undefined"
          />
        </div>
        <button type="button" class="button" @click="remove">Remove</button>
      </div>
      <FamilyPicker
        :model-value="familyNameOf(shown.model)"
        :why-no-state-space="whyNoStateSpace"
        @update:model-value="shown.model = { ...FAMILIES[$event].model }"
      />
      <OptionList
        v-if="form.entries.kind === 'fit' || optionRows(shown.model).length"
        v-slot="{ isEmpty }"
        v-model="shown.model"
        class="held"
        title="Fixed and tied"
      >
        <p class="muted small">
          {{
            isEmpty
              ? 'None: every parameter is estimated.'
              : 'Every fit of the study holds these. Remove one to estimate it.'
          }}
        </p>
      </OptionList>
      <AdditionsForm v-if="shown.model.family === 'state-space'" v-model="shown.model" />
      <ModelForm
        v-else
        v-model="shown.model"
        title="Fitted model"
        :mortality-is-known="form.mortalityIsKnown"
      />
      <CheckField
        :model-value="Boolean(shown.calibrate)"
        :label="LABELS.calibrate"
        help="Judges the calibrated estimate, interval and test. Each takes thousands of refits."
        @update:model-value="shown.calibrate = $event"
      />
      <OptimiserForm :model-value="shown" @update:model-value="change" />
    </div>
  </div>
</template>

<style scoped>
.naming {
  align-items: end;
  margin-bottom: 4px;
}

.naming .button {
  margin-bottom: 3px;
}

.held {
  margin-bottom: 8px;
}

.study-choices .button {
  max-width: 100%;
}
</style>
