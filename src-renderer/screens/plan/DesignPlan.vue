<script setup lang="ts">
import SelectField from '../../components/fields/SelectField.vue'
import PageFrame from '../../components/PageFrame.vue'
import { optionRows } from '../options/edit-options'
import OptionList from '../options/OptionList.vue'
import ModelForm from '../settings/ModelForm.vue'
import FieldList from './FieldList.vue'
import { usePlanForm } from './plan-form'
import { designFields } from './plan-text'
import PlanPane from './PlanPane.vue'

const KINDS = [
  { value: 'fished', label: 'A fished stock' },
  { value: 'paper', label: 'The paper’s design' },
] as const

const form = usePlanForm(null)
</script>

<template>
  <PageFrame title="Plan from a design">
    <PlanPane :stock-id="null">
      <h2 class="eyebrow">The design</h2>
      <SelectField
        :model-value="form.kind"
        label="Kind of stock"
        :options="KINDS"
        @update:model-value="form.chooseKind($event)"
      />
      <div class="pairs">
        <FieldList v-model="form.design" :fields="designFields(form.kind)" :errors="form.generator.errors" />
      </div>
      <details>
        <summary class="eyebrow">Fitted model</summary>
        <div class="stack model">
          <ModelForm
            :key="form.kind"
            v-model="form.model"
            title="Model"
            :mortality-is-known="form.kind === 'fished'"
          />
        </div>
      </details>
      <OptionList v-if="optionRows(form.model).length" v-model="form.model" title="Fixed, tied or left out" />
    </PlanPane>
  </PageFrame>
</template>

<style scoped>
.pairs {
  display: grid;
  grid-template-columns: 1fr 1fr;
  align-items: end;
  gap: 10px 12px;
}

.model {
  margin-top: 12px;
}
</style>
