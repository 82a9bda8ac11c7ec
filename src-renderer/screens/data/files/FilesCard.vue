<script setup lang="ts">
import { ROLES } from '@shared/stock/loading'
import { computed } from 'vue'
import { useDataEditor } from '../data-editor'
import AddButtons from './AddButtons.vue'
import PartRow from './PartRow.vue'

const { parts, editable } = useDataEditor()
const used = computed(() =>
  ROLES.flatMap((kind) => parts.value.filter(({ role }) => role === kind && role !== 'ignore')),
)
const setAside = computed(() => parts.value.filter(({ role }) => role === 'ignore'))
/**
 * Whether the catch or every survey is missing. The files set aside are then shown, since it is most likely among
 * them.
 */
const lacksTable = computed(() =>
  (['catch', 'survey'] as const).some(
    (needed) => !used.value.some(({ role }) => role === needed || role === 'stock'),
  ),
)
</script>

<template>
  <section class="card side-card" aria-label="Files">
    <h2>Files</h2>
    <ul class="plain-list">
      <PartRow v-for="part in used" :key="part.id" :part="part" />
    </ul>
    <AddButtons v-if="editable" small />
    <details v-if="setAside.length > 0" :open="lacksTable">
      <summary class="muted">Set aside ({{ setAside.length }})</summary>
      <ul class="plain-list">
        <PartRow v-for="part in setAside" :key="part.id" :part="part" />
      </ul>
    </details>
  </section>
</template>

<style scoped>
summary {
  padding: 4px 0;
}
</style>
