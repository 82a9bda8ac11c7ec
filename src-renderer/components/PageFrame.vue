<script setup lang="ts">
import { useWindowTitle } from '../composables/use-window-title'

const props = defineProps<{ title: string; tabs?: { label: string; to: string }[] }>()

useWindowTitle(() => props.title)
</script>

<template>
  <div class="frame">
    <header>
      <div class="row title">
        <h1 class="truncate" :title="title">{{ title }}</h1>
        <slot name="marks" />
        <span class="grow" />
        <slot name="actions" />
      </div>
      <nav v-if="tabs" aria-label="Pages">
        <RouterLink v-for="tab in tabs" :key="tab.to" :to="tab.to">{{ tab.label }}</RouterLink>
      </nav>
    </header>
    <div class="body"><slot /></div>
  </div>
</template>

<style scoped>
.frame {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  height: 100%;
}

header {
  padding: 0 var(--gutter);
  border-bottom: 1px solid var(--border);
  background: var(--surface);
}

.title {
  height: 56px;
}

nav {
  display: flex;
  gap: 2px;
  margin: -10px -10px -1px;
}

nav a {
  padding: 7px 10px;
  border-bottom: 2px solid transparent;
  outline-offset: -2px;
  color: var(--muted);
  font-weight: 500;
  text-decoration: none;
}

nav a:hover {
  color: var(--text);
}

nav a[aria-current='page'] {
  border-color: var(--accent);
  color: var(--text);
}

.body {
  position: relative;
  overflow: auto;
}
</style>
