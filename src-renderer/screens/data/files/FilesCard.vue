<script setup lang="ts">
import { ROLES } from '@shared/stock/loading'
import { computed } from 'vue'
import { useDataEditor } from '../data-editor'
import AddButtons from './AddButtons.vue'
import PartRow from './PartRow.vue'
import { isChoiceOfFiles } from './questions'
import SetAsideList from './SetAsideList.vue'

const { parts, notices, problems, editable } = useDataEditor()
const used = computed(() =>
  ROLES.flatMap((kind) => parts.value.filter(({ role }) => role === kind && role !== 'ignore')),
)
const setAside = computed(() => parts.value.filter(({ role }) => role === 'ignore'))
const notice = computed(() => notices.value.find(({ code }) => code === 'files-set-aside'))
/**
 * Whether the catch or every survey is missing. The files set aside are then shown, since it is most likely among
 * them.
 */
const lacksTable = computed(
  () =>
    !problems.value.some(isChoiceOfFiles) &&
    (['catch', 'survey'] as const).some(
      (needed) => !used.value.some(({ role }) => role === needed || role === 'stock'),
    ),
)
</script>

<template>
  <section class="card side-card" aria-label="Files">
    <h2>Files</h2>
    <details v-if="setAside.length > 0" class="set-aside" :open="lacksTable">
      <summary class="small">{{ notice?.message ?? `Set aside (${setAside.length})` }}</summary>
      <SetAsideList :parts="setAside" />
    </details>
    <ul class="plain-list">
      <PartRow v-for="part in used" :key="part.id" :part="part" />
    </ul>
    <AddButtons v-if="editable" small />
  </section>
</template>

<style scoped>
.set-aside {
  margin: 0 -8px;
  padding: 0 8px;
  border-radius: var(--radius);
  background: var(--sunken);
}

summary {
  padding: 6px 0;
  cursor: pointer;
  overflow-wrap: anywhere;
}
</style>
