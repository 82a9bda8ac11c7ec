<script setup lang="ts">
import type { RunSummary } from '@shared/results/runs'
import { computed } from 'vue'
import { useRoute } from 'vue-router'
import { useLibrary } from '../stores/library'
import LibraryRow from './LibraryRow.vue'
import { describeTime, runMarks, stockMarks, verdictText } from './marks'
import { useLibraryMenus } from './use-library-menus'

/** `alone` is for a run listed away from its stock. */
const { run, alone } = defineProps<{ run: RunSummary; alone?: boolean }>()
const route = useRoute()
const library = useLibrary()
const { runMenu } = useLibraryMenus()

const stock = computed(() => (alone ? library.stock(run.stockId) : undefined))
const share = computed(() => {
  const study = run.status === 'running' ? library.progress.get(run.id)?.study : undefined
  return study && `${Math.floor((100 * study.finished) / study.total)}%`
})
</script>

<template>
  <LibraryRow
    :to="`/runs/${run.id}`"
    :name="run.name"
    :facts="[verdictText(run), stock?.name ?? share ?? describeTime(run.createdAt).replaceAll(' ', '\u00a0')]"
    :marks="[...stockMarks(stock), ...runMarks(run)]"
    :menu="runMenu(run)"
    :current="Number(route.params.runId) === run.id"
  />
</template>
