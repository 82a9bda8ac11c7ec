<script setup lang="ts">
import AppIcon from '../components/AppIcon.vue'
import { useTheme } from '../stores/theme'

const CHOICES = [
  { preference: 'system', icon: 'monitor', label: 'Follow the system’s theme' },
  { preference: 'light', icon: 'sun', label: 'Light theme' },
  { preference: 'dark', icon: 'moon', label: 'Dark theme' },
] as const

const appearance = useTheme()
</script>

<template>
  <div role="group" aria-label="Theme">
    <button
      v-for="{ preference, icon, label } in CHOICES"
      :key="preference"
      class="button quiet icon"
      :aria-label="label"
      :title="label"
      :aria-pressed="appearance.preference === preference"
      @click="appearance.preference = preference"
    >
      <AppIcon :name="icon" />
    </button>
  </div>
</template>

<style scoped>
div {
  display: flex;
  gap: 2px;
}

.button[aria-pressed='true'] {
  background: var(--accent-soft);
  color: var(--accent);
}
</style>
