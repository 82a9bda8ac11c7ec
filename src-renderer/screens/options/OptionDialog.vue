<script setup lang="ts">
import type { ModelChoices } from '@shared/settings/model'
import { computed } from 'vue'
import AppDialog from '../../components/AppDialog.vue'
import CalloutBox from '../../components/CalloutBox.vue'
import { describeRemoval } from './edit-options'

/**
 * A dialog that adds a model option, and warns of any other options that this would remove. `changed` is undefined
 * while an entry is invalid.
 */
const { choices, changed } = defineProps<{
  title: string
  description: string
  submitLabel: string
  choices: ModelChoices
  changed: ModelChoices | undefined
}>()
const emit = defineEmits<{ apply: [changed: ModelChoices]; close: [] }>()
const removal = computed(() => changed && describeRemoval(choices, changed))
</script>

<template>
  <AppDialog
    open
    :title="title"
    :description="description"
    :submit-label="submitLabel"
    :submit-disabled="!changed"
    @submit="changed && emit('apply', changed)"
    @update:open="emit('close')"
  >
    <slot />
    <CalloutBox v-if="removal" tone="warning" role="status">This {{ removal }}.</CalloutBox>
  </AppDialog>
</template>
