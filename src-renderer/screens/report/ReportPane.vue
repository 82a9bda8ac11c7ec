<script setup lang="ts">
import { renderReport, type ReportSubject } from '@shared/api'
import { computed, onUnmounted, reactive, ref } from 'vue'
import { api, apiUntil, decodeText, saveReplicates } from '../../client'
import AppIcon from '../../components/AppIcon.vue'
import EmptyState from '../../components/EmptyState.vue'
import CheckField from '../../components/fields/CheckField.vue'
import SelectField from '../../components/fields/SelectField.vue'
import SplitPane from '../../components/SplitPane.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useToasts } from '../../stores/toasts'
import { FORMAT_CHOICES, useReports } from './reports'

const props = defineProps<{
  subject: ReportSubject
  /** The preview is drawn again when this changes. */
  edition: unknown
  note?: string
  /** For a draft fit: keeps it as a run and gives the run's id. It is called before the report is saved. */
  keep?: () => Promise<number>
}>()
const toasts = useToasts()
const reports = useReports()

const leftOut = reactive(new Set<string>())
const appendix = ref(true)

// The outline loads by itself, so that a report can be trimmed and saved without waiting for its preview.
const contents = useLoaded(
  () => api.call('reports.outline', props.subject),
  [() => JSON.stringify(props.subject), () => props.edition],
)
const { value: outline, reload } = contents
const sections = computed(
  () => outline.value?.sections.map(({ id }) => id).filter((id) => !leftOut.has(id)) ?? [],
)

let drawing = new AbortController()
onUnmounted(() => drawing.abort())
const preview = useLoaded(async () => {
  drawing.abort()
  drawing = new AbortController()
  if (!sections.value.length) return ''
  const request = { sections: sections.value, appendix: appendix.value }
  return decodeText(await renderReport(apiUntil(drawing.signal), props.subject, request))
}, [sections, appendix])

const html = preview.value
const loading = computed(() => contents.loading.value || preview.loading.value)
const problems = computed(() => [...contents.problems.value, ...preview.problems.value])
const isCancelled = computed(() => problems.value.at(0)?.code === 'cancelled')
const help = computed(() => FORMAT_CHOICES.find(({ value }) => value === reports.format)?.help)
const status = computed(() =>
  reports.saving ? 'Writing the file…' : loading.value ? 'Drawing the report…' : 'Preview',
)

const studyId = computed(() => (outline.value?.hasReplicates && 'id' in props.subject ? props.subject.id : 0))

async function save(): Promise<void> {
  await reports.save((await props.keep?.()) ?? props.subject, {
    sections: sections.value,
    appendix: appendix.value,
  })
}
</script>

<template>
  <SplitPane label="Contents of the report">
    <template #controls>
      <SelectField v-model="reports.format" label="Format" :options="FORMAT_CHOICES" :help="help" />
      <h2 class="eyebrow">Sections</h2>
      <CheckField
        v-for="{ id, title } in outline?.sections"
        :key="id"
        :label="title"
        :model-value="!leftOut.has(id)"
        @update:model-value="$event ? leftOut.delete(id) : leftOut.add(id)"
      />
      <CheckField v-if="outline?.hasAppendix" v-model="appendix" label="Appendix of look-up tables" />
      <p v-if="note" class="muted small">{{ note }}</p>
    </template>
    <template #bar>
      <span v-if="loading || reports.saving" class="spinner" />
      <p class="muted grow" role="status">{{ status }}</p>
      <button v-if="studyId" class="button" @click="toasts.attempt(() => saveReplicates(studyId))">
        Save replicates as CSV
      </button>
      <button
        class="button primary"
        :disabled="!sections.length || reports.saving"
        @click="toasts.attempt(save)"
      >
        <AppIcon name="download" />Save report
      </button>
    </template>
    <EmptyState
      v-if="problems.length"
      :title="isCancelled ? 'The preview was cancelled' : 'The report could not be drawn'"
      :text="isCancelled ? 'You can still choose the sections and save the report.' : undefined"
      :problems="isCancelled ? [] : problems"
    >
      <button class="button primary" @click="reload">Try again</button>
    </EmptyState>
    <EmptyState
      v-else-if="outline && !sections.length"
      title="The report is empty"
      text="Tick at least one section."
    />
    <div v-else class="preview">
      <slot />
      <iframe
        v-if="html"
        :key="html"
        title="Preview of the report"
        sandbox=""
        :srcdoc="html"
        :class="{ stale: loading }"
      />
    </div>
  </SplitPane>
</template>

<style scoped>
.preview {
  display: flex;
  flex-direction: column;
  height: 100%;
}

iframe {
  flex: 1;
  width: 100%;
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
