<script setup lang="ts">
import AppIcon from '../../components/AppIcon.vue'

defineProps<{ title: string; changeCount: number }>()
defineEmits<{ reset: [] }>()
</script>

<template>
  <div class="row heading">
    <h2 class="eyebrow grow">{{ title }}</h2>
    <button v-if="changeCount" type="button" class="button quiet small" @click="$emit('reset')">
      <AppIcon name="undo" :size="12" />Reset {{ changeCount }} changed
    </button>
  </div>
</template>

<style scoped>
.heading {
  flex: none;
  height: 16px;
  margin-bottom: -4px;
}
</style>
