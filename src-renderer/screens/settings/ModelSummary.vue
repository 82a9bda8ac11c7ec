<script setup lang="ts">
import type { ModelChoices } from '@shared/settings/model'
import { computed } from 'vue'
import { optionRows } from '../options/edit-options'
import { describeStateSpace } from '../state-space/additions'
import { describeChoices } from './model-fields'

/** Lists the settings of a model that a form takes from elsewhere, followed by any `more` lines. */
const { choices, more = [] } = defineProps<{ choices: ModelChoices; more?: string[] }>()
const lines = computed(() => [
  ...(choices.family === 'state-space' ? describeStateSpace(choices) : describeChoices(choices)),
  ...optionRows(choices).map(({ kind, text }) => `${kind}: ${text}`),
  ...more,
])
</script>

<template>
  <ul class="plain-list small" aria-label="The model that is used">
    <li v-for="(line, position) in lines" :key="position">{{ line }}</li>
  </ul>
</template>

<style scoped>
ul {
  padding-left: 9px;
  border-left: 2px solid var(--border-strong);
  overflow-wrap: anywhere;
}
</style>
