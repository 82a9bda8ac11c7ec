<script setup lang="ts">
import type { ViewNode } from '@shared/views/tree'
import CalloutBox from './CalloutBox.vue'
import FactList from './FactList.vue'
import FigureCard from './FigureCard.vue'
import TableCard from './TableCard.vue'

const { nodes, level = 2 } = defineProps<{ nodes: ViewNode[]; level?: number }>()
/** Controls to go at the end of a section. */
defineSlots<{ tools?: (props: { section: string }) => unknown }>()

/** Keys a node by its id if it has one, so that a chart is not rebuilt when warnings come and go above it. */
function keyOf(node: ViewNode, index: number): string | number {
  return 'id' in node ? `${node.kind}:${node.id}` : index
}
</script>

<template>
  <div class="nodes">
    <template v-for="(node, index) in nodes" :key="keyOf(node, index)">
      <section v-if="node.kind === 'section'" class="stack" :data-section="node.id">
        <component :is="`h${level}`">{{ node.title }}</component>
        <ViewNodes :nodes="node.children" :level="level + 1" />
        <slot name="tools" :section="node.id" />
      </section>
      <p v-else-if="node.kind === 'paragraph'" class="paragraph" :class="node.style">{{ node.text }}</p>
      <CalloutBox
        v-else-if="node.kind === 'callout'"
        :tone="node.tone"
        :title="node.title && `${node.title}.`"
      >
        {{ node.text }}
      </CalloutBox>
      <FactList v-else-if="node.kind === 'facts'" :facts="node" />
      <TableCard v-else-if="node.kind === 'table'" :table="node" />
      <FigureCard v-else :figure="node" />
    </template>
  </div>
</template>

<style scoped>
.nodes {
  display: grid;
  grid-template-columns: repeat(6, minmax(0, 1fr));
  gap: 12px;
  max-width: 1320px;
  container-type: inline-size;
}

.nodes > * {
  grid-column: 1 / -1;
}

/* Neighbouring plots stay level, however their titles wrap. */
.nodes > figure {
  grid-row: span 3;
  grid-template-rows: subgrid;
}

.nodes > .size-small {
  grid-column: span 3;
}

@container (min-width: 620px) {
  .nodes > .size-small {
    grid-column: span 2;
  }
}

@container (min-width: 660px) {
  .nodes > .size-half {
    grid-column: span 3;
  }
}

section {
  gap: 10px;
  scroll-margin-top: 56px;
}

section:not(:first-child) {
  margin-top: 16px;
}

.paragraph {
  max-width: 860px;
  overflow-wrap: anywhere;
}

.lead {
  font-size: 16px;
  line-height: 1.45;
}

.aside {
  color: var(--muted);
  font-size: var(--text-small);
}
</style>
