<script setup lang="ts">
defineProps<{ title: string; text: string; badge?: string }>()
</script>

<template>
  <button class="card">
    <span class="row">
      <strong class="grow">{{ title }}</strong>
      <span v-if="badge" class="badge">{{ badge }}</span>
    </span>
    <span class="muted small">{{ text }}</span>
  </button>
</template>

<style scoped>
button {
  display: flex;
  flex-direction: column;
  align-items: stretch;
  gap: 3px;
  color: inherit;
  font: inherit;
  text-align: left;
  cursor: pointer;
}

button:hover:enabled {
  border-color: var(--accent);
}

button:disabled {
  cursor: progress;
}

strong {
  font-weight: 600;
}
</style>
