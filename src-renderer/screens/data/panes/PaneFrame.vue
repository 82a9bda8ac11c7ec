<script setup lang="ts">
defineProps<{ title: string }>()
</script>

<template>
  <section class="card pane" :aria-label="title">
    <div class="row head">
      <h2 class="eyebrow">{{ title }}</h2>
      <slot name="head" />
    </div>
    <div class="body"><slot /></div>
    <div class="foot small"><slot name="foot" /></div>
  </section>
</template>

<style scoped>
.pane {
  display: flex;
  flex-direction: column;
  min-height: 0;
  padding: 0;
  overflow: hidden;
  scroll-margin: 64px 0 12px;
}

.head {
  height: 44px;
  padding: 0 12px;
  flex: none;
  gap: 12px;
}

h2 {
  flex: none;
}

.head > :deep(select) {
  max-width: 340px;
}

.body {
  flex: 1;
  min-height: 0;
  border-block: 1px solid var(--border);
}

.body > :deep(p) {
  padding: 32px;
  color: var(--muted);
  text-align: center;
}

.foot {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: center;
  min-height: 52px;
  padding: 6px 12px;
  flex: none;
  gap: 6px;
  overflow-wrap: anywhere;
}
</style>
