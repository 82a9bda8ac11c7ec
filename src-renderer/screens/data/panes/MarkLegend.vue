<script setup lang="ts">
import type { CellMark } from '../grid/sheet'

const KEYS: { mark: CellMark; sample: string; meaning: string }[] = [
  { mark: 'zero', sample: '0', meaning: 'zero' },
  { mark: 'blank', sample: '–', meaning: 'blank' },
  { mark: 'dropped', sample: '12', meaning: 'not used by the cohort model' },
  { mark: 'suspect', sample: '12', meaning: 'suspect' },
  { mark: 'edited', sample: '12', meaning: 'edited' },
]
</script>

<template>
  <ul class="plain-list row mark-legend muted" aria-label="Key">
    <li v-for="{ mark, sample, meaning } in KEYS" :key="mark" class="row">
      <span :class="`is-${mark}`" aria-hidden="true">{{ sample }}</span>
      {{ meaning }}
    </li>
  </ul>
</template>

<style scoped>
ul {
  flex-wrap: wrap;
  gap: 4px 14px;
}

li {
  gap: 5px;
}

span {
  width: 28px;
  border: 1px solid var(--border);
  font-size: 11px;
  text-align: center;
}
</style>
