<script setup lang="ts">
import AppIcon from './AppIcon.vue'

defineProps<{ text: string }>()
</script>

<template>
  <p class="caveat small"><AppIcon name="alert" :size="13" />{{ text }}</p>
</template>

<style scoped>
.caveat {
  display: flex;
  gap: 6px;
  color: var(--danger);
  font-weight: 500;
}

svg {
  margin-top: 2px;
}
</style>
