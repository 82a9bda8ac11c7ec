<script setup lang="ts">
import { computed, useTemplateRef, watchEffect, watchPostEffect } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import { useWindowTitle } from '../../composables/use-window-title'
import MissingScreen from '../MissingScreen.vue'
import { allPages, listedPages } from './manual'
import { currentAddress } from './moved'
import { renderPage as PageText } from './render-page'

const { page = '' } = defineProps<{ page?: string }>()
const route = useRoute()
const router = useRouter()
const article = useTemplateRef<HTMLElement>('article')
const address = computed(() => currentAddress(page + route.hash))
const shown = computed(() =>
  page ? allPages.find(({ name }) => name === address.value.split('#')[0]) : listedPages[0],
)
useWindowTitle(() => shown.value?.title ?? 'Manual')

watchEffect(() => {
  if (address.value !== page + route.hash) void router.replace(`/help/${address.value}`)
})

watchPostEffect(() => {
  article.value?.querySelector(`[data-anchor="${CSS.escape(route.hash.slice(1))}"]`)?.scrollIntoView()
})
</script>

<template>
  <div v-if="shown" class="manual">
    <nav aria-labelledby="contents">
      <p id="contents" class="eyebrow">Manual</p>
      <RouterLink
        v-for="{ name, title } in listedPages"
        :key="name"
        :to="`/help/${name}`"
        :aria-current="name === shown.name ? 'page' : undefined"
      >
        {{ title }}
      </RouterLink>
    </nav>
    <div class="sheet" tabindex="0">
      <article ref="article" class="page"><PageText :page="shown" /></article>
    </div>
  </div>
  <MissingScreen v-else />
</template>

<style scoped>
.manual {
  display: grid;
  grid-template: minmax(0, 1fr) / clamp(176px, 15vw, 240px) minmax(0, 1fr);
  height: 100%;
}

nav {
  padding: 16px 8px;
  overflow-y: auto;
  border-right: 1px solid var(--border);
}

nav > * {
  display: block;
  padding: 5px 10px;
}

nav a {
  border-radius: var(--radius);
  color: inherit;
  text-decoration: none;
}

nav a:hover {
  background: var(--hover);
}

nav a[aria-current] {
  background: var(--accent-soft);
  font-weight: 600;
}

.sheet {
  overflow-y: auto;
  outline-offset: -2px;
  background: var(--surface);
}

article {
  max-width: 920px;
  margin: 0 auto;
  font-size: 14.5px;
  line-height: 1.6;
  overflow-wrap: break-word;
}

article > :deep(*) {
  margin: 0 0 14px;
  scroll-margin-top: 16px;
}

article :deep(h1) {
  font-size: 25px;
}

article :deep(h2) {
  margin-top: 30px;
  font-size: 18px;
}

article :deep(h3) {
  margin-top: 22px;
  font-size: 15px;
}

article :deep(img) {
  max-width: 100%;
  border: 1px solid var(--border);
  border-radius: var(--radius);
}

article :deep(code) {
  font: 0.88em var(--font-mono);
}

article :deep(pre) {
  padding: 10px 14px;
  border-radius: var(--radius);
  background: var(--sunken);
}

article :deep(:is(pre, .scroller)) {
  overflow-x: auto;
}

article :deep(table) {
  width: 100%;
  border-collapse: collapse;
  font-size: 13.5px;
  text-align: left;
}

article :deep(:is(th, td)) {
  padding: 6px 14px 6px 0;
  border-bottom: 1px solid var(--border);
  vertical-align: top;
}
</style>
