<script setup lang="ts">
import { computed, nextTick, useTemplateRef } from 'vue'
import AppIcon from '../../../components/AppIcon.vue'
import { useDataEditor } from '../data-editor'
import type { PaneName } from '../use-linked-panes'

const { name } = defineProps<{ name: PaneName; title: string }>()
const { enlarged } = useDataEditor().panes
const section = useTemplateRef<HTMLElement>('section')
const isEnlarged = computed(() => enlarged.value === name)
const isCovered = computed(() => (enlarged.value ?? name) !== name)

async function toggle(): Promise<void> {
  enlarged.value = isEnlarged.value ? undefined : name
  await nextTick()
  section.value?.scrollIntoView({ block: 'nearest' })
}
</script>

<template>
  <section
    ref="section"
    class="card pane"
    :class="{ over: isEnlarged, under: isCovered }"
    :aria-label="title"
  >
    <div class="row head">
      <h2 class="eyebrow">{{ title }}</h2>
      <slot name="head" />
      <button class="button quiet small size" @click="toggle">
        <AppIcon :name="isEnlarged ? 'shrink' : 'enlarge'" :size="13" />{{
          isEnlarged ? 'Shrink' : 'Enlarge'
        }}
      </button>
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

.over {
  position: absolute;
  inset: var(--enlarged-inset, 0);
  z-index: 2;
}

/* It keeps a size, or its grid would lose its place. */
.under {
  visibility: hidden;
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

.size {
  flex: none;
  margin: 0 -6px 0 auto;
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
