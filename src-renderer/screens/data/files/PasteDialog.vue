<script setup lang="ts">
import { ref } from 'vue'
import AppDialog from '../../../components/AppDialog.vue'
import LeaveGuard from '../LeaveGuard.vue'

/** A dialog that asks before what was pasted into it is thrown away. */
const props = defineProps<{
  title: string
  description: string
  submitLabel: string
  submitDisabled: boolean
  hasText: boolean
}>()
const emit = defineEmits<{ submit: []; close: [] }>()
const asking = ref(false)
const LOSS = 'What you pasted has not been read yet, and would be lost.'

function close(): void {
  if (props.hasText) asking.value = true
  else emit('close')
}
</script>

<template>
  <AppDialog
    open
    wide
    :title="title"
    :description="description"
    :submit-label="submitLabel"
    :submit-disabled="submitDisabled"
    @update:open="close"
    @submit="emit('submit')"
  >
    <slot />
    <AppDialog
      v-model:open="asking"
      title="Discard what you pasted?"
      :description="LOSS"
      submit-label="Discard"
      @submit="emit('close')"
    />
    <LeaveGuard :unsaved="hasText" :description="LOSS" />
  </AppDialog>
</template>
