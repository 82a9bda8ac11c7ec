<script setup lang="ts">
import type { EncodedFile } from '@shared/api'
import type { View } from '@shared/views/tree'
import { computed, reactive } from 'vue'
import { decodeText } from '../../client'
import AppIcon from '../../components/AppIcon.vue'
import EmptyState from '../../components/EmptyState.vue'
import CheckField from '../../components/fields/CheckField.vue'
import SplitPane from '../../components/SplitPane.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useToasts } from '../../stores/toasts'
import { useReports } from './reports'

const props = defineProps<{
  view: View
  /** The preview is drawn again when this changes. */
  edition: unknown
  note?: string
  preview: (sections: string[]) => Promise<EncodedFile>
  /** The run to save, which a draft first has to become. */
  runId: () => number | Promise<number>
}>()
const toasts = useToasts()
const reports = useReports()

const leftOut = reactive(new Set<string>())
const sections = computed(() => props.view.sections.map(({ id }) => id).filter((id) => !leftOut.has(id)))

const {
  value: html,
  problems,
  loading,
  reload,
} = useLoaded(
  async () => (sections.value.length ? decodeText(await props.preview(sections.value)) : ''),
  [() => sections.value.join(), () => props.edition],
)

async function save(): Promise<void> {
  await reports.save(await props.runId(), sections.value)
}
</script>

<template>
  <SplitPane label="Contents of the report">
    <template #controls>
      <h2 class="eyebrow">Sections</h2>
      <CheckField
        v-for="{ id, title } in view.sections"
        :key="id"
        :label="title"
        :model-value="!leftOut.has(id)"
        @update:model-value="$event ? leftOut.delete(id) : leftOut.add(id)"
      />
      <p class="muted small">
        The report is one HTML file that holds its own figures. It opens in any browser, and prints from
        there.
      </p>
      <p v-if="note" class="muted small">{{ note }}</p>
    </template>
    <template #bar>
      <span v-if="loading" class="spinner" />
      <p class="muted grow" role="status">{{ loading ? 'Drawing the report…' : 'Preview' }}</p>
      <button
        class="button primary"
        :disabled="!sections.length || reports.saving"
        @click="toasts.attempt(save)"
      >
        <AppIcon name="download" />Save report
      </button>
    </template>
    <EmptyState v-if="problems.length" title="The report could not be drawn" :problems="problems">
      <button class="button primary" @click="reload">Try again</button>
    </EmptyState>
    <EmptyState v-else-if="!sections.length" title="The report is empty" text="Tick at least one section." />
    <iframe
      v-else-if="html"
      :key="html"
      title="Preview of the report"
      sandbox=""
      :srcdoc="html"
      :class="{ stale: loading }"
    />
  </SplitPane>
</template>

<style scoped>
iframe {
  display: block;
  width: 100%;
  height: 100%;
  border: 0;
  background: white;
  color-scheme: light;
}

/* The report is laid out for a page, and its tables need that width. */
@container (max-width: 820px) {
  iframe {
    zoom: 0.75;
  }
}
</style>
