<script setup lang="ts">
import { compareView } from '@shared/runs/compare'
import { counted } from '@shared/numbers'
import { computed } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import { api } from '../../client'
import AppIcon from '../../components/AppIcon.vue'
import EmptyState from '../../components/EmptyState.vue'
import PageFrame from '../../components/PageFrame.vue'
import SectionMenu from '../../components/SectionMenu.vue'
import SplitPane from '../../components/SplitPane.vue'
import ViewNodes from '../../components/ViewNodes.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useStoredItems } from '../../stores/stored-items'
import { comparedIds } from './compared-ids'
import RunPicker from './RunPicker.vue'

const route = useRoute()
const router = useRouter()
const storedItems = useStoredItems()

const ids = computed({
  get: () => comparedIds(route),
  set: (chosen) => void router.replace({ query: { runs: chosen.join() } }),
})

const {
  value: view,
  problems,
  loading,
} = useLoaded(
  async () =>
    ids.value.length < 2 ? undefined : compareView(await api.call('runs.compare', { ids: ids.value })),
  [() => ids.value.join(), () => storedItems.revision],
)
</script>

<template>
  <PageFrame title="Compare runs">
    <SplitPane label="Runs to compare">
      <template #controls><RunPicker v-model="ids" /></template>
      <template #bar>
        <p class="muted" role="status">{{ counted(ids.length, 'run') }} chosen</p>
        <button v-if="ids.length" class="button quiet small" @click="ids = []">Clear</button>
        <span class="grow" />
        <SectionMenu v-if="view" :sections="view.sections" />
        <button
          class="button"
          :disabled="!view"
          @click="router.push({ path: '/compare/report', query: route.query })"
        >
          <AppIcon name="download" />Report…
        </button>
      </template>
      <div v-if="view" class="page"><ViewNodes :nodes="view.sections" /></div>
      <EmptyState v-else-if="problems.length" title="These runs cannot be compared" :problems="problems">
        <button class="button primary" @click="ids = []">Choose again</button>
      </EmptyState>
      <EmptyState
        v-else-if="!loading || ids.length < 2"
        :title="ids.length ? 'Tick another run' : 'Tick two runs or more'"
        text="Their results appear side by side, with what differs in their data and settings. A fit is listed once you keep it as a run."
      />
    </SplitPane>
  </PageFrame>
</template>
