<script setup lang="ts">
import type { Callout } from '@shared/views/tree'
import AppIcon from './AppIcon.vue'

defineProps<{ tone: Callout['tone']; title?: string }>()
</script>

<template>
  <div class="callout" :class="tone">
    <AppIcon class="mark" :name="tone === 'info' ? 'info' : 'alert'" />
    <div class="grow">
      <strong v-if="title">{{ title }}</strong>
      <slot />
    </div>
    <slot name="action" />
  </div>
</template>

<style scoped>
.callout {
  display: flex;
  align-items: flex-start;
  gap: 10px;
  padding: 7px 12px;
  border: 1px solid color-mix(in srgb, var(--tone) 22%, transparent);
  border-radius: 8px;
  background: var(--sunken);
  font-size: 13px;
  overflow-wrap: anywhere;
  --tone: var(--muted);
}

/* One whose point is its button. */
.offer {
  align-items: center;
  max-width: 1320px;
}

.warning {
  background: var(--warning-soft);
  --tone: var(--warning);
}

.danger {
  background: var(--danger-soft);
  --tone: var(--danger);
}

.mark {
  margin-top: 2px;
  color: var(--tone);
}

strong {
  margin-right: 4px;
  font-weight: 600;
}
</style>
