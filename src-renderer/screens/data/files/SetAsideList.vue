<script setup lang="ts">
/** The parts that are not used: first those that could be, then the rest by folder. */
import { counted } from '@shared/numbers'
import { sharedFolder } from '@shared/stock/folder-files'
import type { Part } from '@shared/stock/loading'
import { computed, reactive } from 'vue'
import PartRow from './PartRow.vue'

const MAX_UNGROUPED = 12

const { parts } = defineProps<{ parts: Part[] }>()
const opened = reactive(new Set<string>())

const first = computed(() => {
  const rivals = parts.filter(({ isRival }) => isRival)
  if (parts.length > MAX_UNGROUPED) return rivals.slice(0, MAX_UNGROUPED)
  return [...rivals, ...parts.filter(({ isRival }) => !isRival)]
})
const root = computed(() => sharedFolder(parts.map(({ file }) => file)))
const folders = computed(() => {
  const rest = parts.filter((part) => !first.value.includes(part))
  const groups = Map.groupBy(rest, ({ file }) => file.slice(0, file.lastIndexOf('/') + 1))
  return [...groups].sort(([a], [b]) => a.slice(0, -1).localeCompare(b.slice(0, -1), 'en'))
})
</script>

<template>
  <ul v-if="first.length > 0" class="plain-list">
    <PartRow v-for="part in first" :key="part.id" :part="part" />
  </ul>
  <details v-for="[folder, own] in folders" :key="folder" @toggle="opened.add(folder)">
    <summary class="small">
      {{ folder.slice(root.length) || folder || 'Other files' }}
      <span class="muted count">{{ counted(new Set(own.map(({ file }) => file)).size, 'file') }}</span>
    </summary>
    <ul v-if="opened.has(folder)" class="plain-list">
      <PartRow v-for="part in own" :key="part.id" :part="part" />
    </ul>
  </details>
</template>

<style scoped>
details {
  border-top: 1px solid var(--border);
}

.count {
  white-space: nowrap;
}

summary {
  padding: 6px 0;
  cursor: pointer;
  overflow-wrap: anywhere;
}
</style>
