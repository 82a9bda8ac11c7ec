<script setup lang="ts">
import { useTimeoutFn } from '@vueuse/core'
import { onMounted, ref, useTemplateRef, watchEffect } from 'vue'
import { useToasts, type Toast } from '../stores/toasts'
import AppIcon from './AppIcon.vue'

const { toast } = defineProps<{ toast: Toast }>()
const toasts = useToasts()
const attended = ref(false)

// A failure stays until it is dismissed. Other toasts time out, but not while they have the pointer or the focus.
const timeout = useTimeoutFn(() => toasts.dismiss(toast.id), toast.action ? 20_000 : 4000)
watchEffect(() => (toast.failed || attended.value ? timeout.stop() : timeout.start()))

// Deleting an item removes the control that had the focus, so the toast's Undo button takes it.
const actionButton = useTemplateRef<HTMLElement>('actionButton')
onMounted(() => {
  if (toast.action?.unprompted) return
  if (document.activeElement?.matches('body, .menu-trigger')) actionButton.value?.focus()
})

async function act(): Promise<void> {
  toasts.dismiss(toast.id)
  if (toast.action) await toasts.attempt(toast.action.run)
}
</script>

<template>
  <div
    class="toast row card"
    :class="{ failed: toast.failed }"
    @mouseenter="attended = true"
    @mouseleave="attended = false"
    @focusin="attended = true"
    @focusout="attended = false"
  >
    <AppIcon class="mark" :name="toast.failed ? 'alert' : 'check'" />
    <p class="grow">{{ toast.text }}</p>
    <button v-if="toast.action" ref="actionButton" class="button small" @click="act">
      {{ toast.action.label }}
    </button>
    <button class="button quiet icon" aria-label="Dismiss" @click="toasts.dismiss(toast.id)">
      <AppIcon name="close" />
    </button>
  </div>
</template>

<style scoped>
.toast {
  padding: 8px 8px 8px 14px;
  border-color: var(--border-strong);
  box-shadow: var(--shadow);
  overflow-wrap: anywhere;
  white-space: pre-line;
}

.mark {
  color: var(--accent);
}

.failed {
  border-color: var(--danger);
}

.failed .mark {
  color: var(--danger);
}
</style>
