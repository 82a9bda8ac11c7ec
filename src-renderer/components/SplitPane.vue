<script setup lang="ts">
/** Controls on the left, and what they govern on the right under a bar. Each side scrolls by itself. */
defineProps<{ label: string }>()
</script>

<template>
  <div class="split">
    <section class="controls stack" :aria-label="label"><slot name="controls" /></section>
    <div class="row bar"><slot name="bar" /></div>
    <div class="content" tabindex="0"><slot /></div>
  </div>
</template>

<style scoped>
.split {
  display: grid;
  grid-template: auto minmax(0, 1fr) / clamp(256px, 21vw, 320px) minmax(0, 1fr);
  height: 100%;
}

.controls {
  grid-row: span 2;
  padding: 16px 16px 32px var(--gutter);
  overflow-y: auto;
  scroll-padding-block: 72px;
  border-right: 1px solid var(--border);
  background: var(--surface);
}

.bar {
  min-height: 47px;
  padding: 6px var(--gutter);
  border-bottom: 1px solid var(--border);
}

.content {
  position: relative;
  overflow-y: auto;
  outline-offset: -2px;
  container-type: inline-size;
}
</style>
