<script setup lang="ts">
import type { Section } from '@shared/views/tree'
import { computed } from 'vue'
import ActionMenu from './ActionMenu.vue'

const { sections } = defineProps<{ sections: Section[] }>()

const items = computed(() =>
  sections.map(({ id, title }) => ({
    label: title,
    run: () => document.querySelector(`[data-section="${CSS.escape(id)}"]`)?.scrollIntoView(),
  })),
)
</script>

<template>
  <ActionMenu label="Go to a section" icon="list" :items="items" />
</template>
