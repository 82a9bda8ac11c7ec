<script setup lang="ts">
import type { Problem } from '@shared/stock/messages'
import ProblemList from './ProblemList.vue'

/** Fills a screen that has nothing to show. The slot holds the buttons for what to do next. */
const {
  heading = 'h2',
  text = '',
  problems = [],
} = defineProps<{
  title: string
  text?: string
  problems?: Problem[]
  heading?: 'h1' | 'h2'
}>()
</script>

<template>
  <div class="empty stack">
    <component :is="heading" class="title">{{ title }}</component>
    <p v-if="text" class="muted">{{ text }}</p>
    <ProblemList v-if="problems.length" :problems="problems" />
    <div class="row"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  width: 100%;
  max-width: 600px;
  margin: 0 auto;
  padding: 14vh var(--gutter) 48px;
  gap: 12px;
}

.title {
  font-size: 17px;
}
</style>
