<script setup lang="ts">
import ActionMenu from '../components/ActionMenu.vue'
import type { MenuItem } from '../components/menu-item'
import MarkList from './MarkList.vue'
import type { Mark } from './marks'

defineProps<{
  to: string
  name: string
  facts?: (string | undefined)[]
  marks: Mark[]
  menu?: MenuItem[]
  current?: boolean
}>()
</script>

<template>
  <div class="library-row" :class="{ current }">
    <slot />
    <RouterLink class="grow" :to="to" :title="name">
      <span class="name truncate">{{ name }}</span>
      <span class="facts muted">
        <span v-if="facts" class="words">{{ facts.filter(Boolean).join(' · ') }}</span>
        <MarkList :marks="marks" />
      </span>
    </RouterLink>
    <ActionMenu v-if="menu" :label="`Actions for ${name}`" :items="menu" />
  </div>
</template>

<style scoped>
.library-row {
  display: flex;
  align-items: flex-start;
  border-radius: var(--radius);
}

.library-row:hover {
  background: var(--hover);
}

.library-row.current {
  background: var(--accent-soft);
}

a {
  padding: 5px 0 5px 8px;
  border-radius: var(--radius);
  outline-offset: -2px;
  color: inherit;
  font-size: 13px;
  line-height: 1.4;
  text-decoration: none;
}

:slotted(button) + a {
  padding-left: 0;
}

.name {
  display: block;
}

.current .name {
  color: var(--accent-strong);
}

.facts {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 2px 5px;
  font-size: 11.5px;
  font-weight: 400;
}

.words {
  overflow-wrap: anywhere;
}

.library-row :deep(.button) {
  margin-top: 1px;
}

.library-row:not(:hover, :focus-within) :deep(.menu-trigger[data-state='closed']) {
  opacity: 0;
}
</style>
