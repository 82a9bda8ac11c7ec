<script setup lang="ts">
/** What each slow call is doing, with its Cancel button. */
import { computed, onUnmounted } from 'vue'
import { api } from '../client'
import { hearWaits, waits } from '../client/waits'
import { useToasts } from '../stores/toasts'

/** Most calls end sooner than this, and a card would only flash. */
const SLOW_SECONDS = 1.5

const toasts = useToasts()
const slow = computed(() => [...waits.values()].filter(({ seconds }) => seconds >= SLOW_SECONDS))
onUnmounted(api.subscribe(hearWaits))
</script>

<template>
  <div v-for="{ waitId, doing, share, seconds } in slow" :key="waitId" class="wait row card">
    <span class="spinner" />
    <div class="meter grow">
      <p>{{ doing }}…</p>
      <progress v-if="share !== undefined" :aria-label="doing" :value="share" />
    </div>
    <span class="muted numeric" aria-hidden="true">{{ Math.floor(seconds) }}&nbsp;s</span>
    <button class="button small" @click="toasts.attempt(() => api.call('waits.cancel', { id: waitId }))">
      Cancel
    </button>
  </div>
</template>

<style scoped>
.wait {
  padding: 8px 8px 8px 14px;
  border-color: var(--border-strong);
  box-shadow: var(--shadow);
}

.meter {
  display: grid;
  gap: 4px;
}

progress {
  width: 100%;
}
</style>
