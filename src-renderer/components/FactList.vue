<script setup lang="ts">
import type { Facts } from '@shared/views/tree'

defineProps<{ facts: Facts }>()
</script>

<template>
  <dl class="card numeric" :class="facts.style">
    <div v-for="(item, index) in facts.items" :key="index">
      <dt class="muted">{{ item.label }}</dt>
      <dd class="value">{{ item.value }}</dd>
      <dd v-if="item.detail" class="detail muted small">{{ item.detail }}</dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  overflow-wrap: anywhere;
}

.tiles {
  display: grid;
  grid-template-columns: 1fr 1fr;
  padding: 0;
  overflow: hidden;
}

.tiles > div {
  padding: 10px 14px;
  box-shadow: 0 0 0 1px var(--border);
  background: var(--surface);
}

@container (min-width: 660px) {
  .tiles {
    grid-auto-flow: column;
    grid-template-columns: none;
  }
}

/* With room for equal tiles, live numbers do not shift them. */
@container (min-width: 900px) {
  .tiles {
    grid-auto-columns: 1fr;
  }
}

.tiles dt {
  font-size: var(--text-small);
}

.tiles .value {
  font-size: 21px;
  font-weight: 600;
  letter-spacing: -0.02em;
  line-height: 1.4;
}

.tiles > :first-child .value {
  color: var(--accent);
}

.list {
  padding-block: 6px;
  font-size: 13px;
}

.list > div {
  display: grid;
  grid-template-columns: minmax(140px, 1fr) 2fr;
  gap: 0 16px;
  padding: 5px 0;
}

.list > div + div {
  border-top: 1px solid var(--border);
}

.list .detail {
  grid-column: 2;
}
</style>
