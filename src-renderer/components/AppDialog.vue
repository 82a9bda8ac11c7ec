<script setup lang="ts">
import {
  DialogContent,
  DialogDescription,
  DialogOverlay,
  DialogPortal,
  DialogRoot,
  DialogTitle,
} from 'reka-ui'

defineProps<{
  title: string
  description: string
  submitLabel: string
  submitDisabled?: boolean
  /** Shows the submit button as a plain one, when submitting is not the advised choice. */
  discouraged?: boolean
  wide?: boolean
  widest?: boolean
}>()
defineEmits<{ submit: [] }>()
const open = defineModel<boolean>('open', { required: true })
</script>

<template>
  <DialogRoot v-model:open="open">
    <DialogPortal>
      <DialogOverlay class="dialog-backdrop" />
      <!-- A stray click must not throw away what was typed or pasted. -->
      <DialogContent class="dialog card" :class="{ wide, widest }" @interact-outside.prevent>
        <form class="stack" @submit.prevent="$emit('submit')">
          <div>
            <DialogTitle>{{ title }}</DialogTitle>
            <DialogDescription class="muted">{{ description }}</DialogDescription>
          </div>
          <slot />
          <div class="row dialog-actions">
            <button type="button" class="button" @click="open = false">Cancel</button>
            <button
              type="submit"
              class="button"
              :class="{ primary: !discouraged }"
              :disabled="submitDisabled"
            >
              {{ submitLabel }}
            </button>
          </div>
        </form>
      </DialogContent>
    </DialogPortal>
  </DialogRoot>
</template>

<style>
.dialog-backdrop {
  position: fixed;
  inset: 0;
  /* Level with a dialog, so that a question asked over one dims it. */
  z-index: 21;
  background: var(--backdrop);
}

.dialog.card {
  position: fixed;
  top: 14vh;
  left: 50%;
  z-index: 21;
  width: 460px;
  max-height: 80vh;
  padding: 20px;
  overflow: auto;
  box-shadow: var(--shadow);
  translate: -50%;
}

.dialog.wide {
  width: 680px;
}

.dialog.widest {
  top: 6vh;
  width: min(920px, 94vw);
  max-height: 88vh;
  scroll-padding-bottom: 72px;
}

/* A long form scrolls behind its buttons. */
.widest .dialog-actions {
  position: sticky;
  bottom: -20px;
  z-index: 2;
  margin: 0 -20px -20px;
  padding: 12px 20px;
  border-top: 1px solid var(--border);
  background: var(--surface);
}

.dialog-actions {
  justify-content: flex-end;
}
</style>
