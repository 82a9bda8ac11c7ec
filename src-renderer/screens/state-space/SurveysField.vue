<script setup lang="ts">
/** A setting that is for all surveys, for none, or for those that are ticked. */
import { computed } from 'vue'
import CheckField from '../../components/fields/CheckField.vue'
import SelectField from '../../components/fields/SelectField.vue'

const { surveys } = defineProps<{ label: string; help: string; surveys: string[] | undefined }>()
const setting = defineModel<boolean | string[]>({ required: true })

const OPTIONS = [
  { value: 'all', label: 'For all surveys' },
  { value: 'none', label: 'For none' },
  { value: 'some', label: 'For those that I tick' },
] as const

const ticked = computed(() => (typeof setting.value === 'object' ? setting.value : undefined))
/** A name that the data have lost stays listed, so that it can be unticked. */
const names = computed(() => [...new Set([...(surveys ?? []), ...(ticked.value ?? [])])])
const options = computed(() => OPTIONS.filter(({ value }) => value !== 'some' || (surveys ?? ticked.value)))
const scope = computed({
  get: () => (ticked.value ? 'some' : setting.value ? 'all' : 'none'),
  set: (chosen) =>
    (setting.value = chosen === 'some' ? (setting.value ? names.value : []) : chosen === 'all'),
})

function tick(name: string, isOn: boolean): void {
  setting.value = names.value.filter((other) => (other === name ? isOn : ticked.value?.includes(other)))
}
</script>

<template>
  <div>
    <SelectField v-model="scope" :label="label" :help="help" :options="options" />
    <div
      v-if="ticked"
      class="names"
      role="group"
      :aria-label="`Surveys with ${label.replace('Survey ', '')}`"
    >
      <CheckField
        v-for="name in names"
        :key="name"
        :label="name"
        :model-value="ticked.includes(name)"
        @update:model-value="tick(name, $event)"
      />
    </div>
  </div>
</template>

<style scoped>
.names {
  display: grid;
  margin-top: 6px;
  overflow-wrap: anywhere;
  gap: 6px;
}
</style>
