<script setup lang="ts">
import { computed, useId, useTemplateRef, watchPostEffect } from 'vue'
import { registerField } from './invalid-fields'

const props = defineProps<{ label: string; help?: string; error?: string }>()
/** Bind `control` to the input, which ties it to its label, help and error. */
defineSlots<{ default: (props: { control: Record<string, string | boolean> }) => unknown }>()

const id = useId()
const control = computed(() => ({
  id,
  'aria-describedby': `${id}-help`,
  'aria-invalid': Boolean(props.error),
}))

const root = useTemplateRef<HTMLElement>('root')
registerField(() => Boolean(props.error))
watchPostEffect(() => {
  root.value?.querySelector<HTMLInputElement>('input, select, textarea')?.setCustomValidity(props.error ?? '')
  // Open any collapsed section around the field, so that its error can be seen.
  if (props.error) root.value?.closest('details')?.setAttribute('open', '')
})
</script>

<template>
  <div ref="root" class="field">
    <label :for="id">{{ label }}</label>
    <slot :control="control" />
    <div :id="`${id}-help`" class="small">
      <p v-if="error" class="error" role="alert">{{ error }}</p>
      <p v-else-if="help" class="muted">{{ help }}</p>
    </div>
  </div>
</template>

<style scoped>
.field {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: start;
  gap: 3px;
  line-height: 1.4;
}

label {
  font-size: 13px;
  font-weight: 500;
}

.error {
  color: var(--danger);
  overflow-wrap: anywhere;
}

:global(details:has([aria-invalid='true']) > summary.eyebrow) {
  color: var(--danger);
}
</style>
