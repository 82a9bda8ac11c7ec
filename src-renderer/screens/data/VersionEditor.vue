<script setup lang="ts">
import type { StockVersion } from '@shared/results/runs'
import { describePlace } from '@shared/stock/messages'
import { dataFigures, gapMap } from '@shared/views/data'
import { computed, watch } from 'vue'
import CalloutBox from '../../components/CalloutBox.vue'
import ViewNodes from '../../components/ViewNodes.vue'
import AssumptionsCard from './AssumptionsCard.vue'
import BiologyCard from './BiologyCard.vue'
import GainsCallout from './GainsCallout.vue'
import type { RebasedDraft } from './rebase-draft'
import type { DataDraft } from './draft'
import FilesCard from './files/FilesCard.vue'
import { useDroppedFiles } from './files/use-dropped-files'
import NoticesCard from './NoticesCard.vue'
import FilePane from './panes/FilePane.vue'
import ValuesPane from './panes/ValuesPane.vue'
import ProblemsPanel from './ProblemsPanel.vue'
import QuestionCard from './QuestionCard.vue'
import VersionBar from './VersionBar.vue'
import { provideDataEditor } from './data-editor'
import './data.css'

const props = defineProps<{ saved: StockVersion; rebased?: RebasedDraft }>()
defineEmits<{ unsaved: [draft: DataDraft | undefined] }>()
const saving = defineModel<boolean>('saving', { required: true })
const editor = provideDataEditor(props.saved, props.rebased?.draft)
const { stock, editable, panes } = editor
if (editable) useDroppedFiles(editor)

/** The table on show. The parent holds it, so that it stays the same from one version to the next. */
const tableKey = defineModel<string>('table')
if (tableKey.value) panes.showTable(tableKey.value)
watch(panes.table, (table) => (tableKey.value = table?.key))

const figures = computed(() => {
  if (!stock.value || !panes.table.value) return []
  return [...dataFigures(stock.value, panes.table.value.ref), gapMap(stock.value)]
})
</script>

<template>
  <div class="data-editor">
    <VersionBar v-model:saving="saving" :saved="saved" @unsaved="$emit('unsaved', $event)" />
    <div class="page stack">
      <CalloutBox v-if="!editable" tone="info">
        This is an older version, kept as it was for the runs that used it.
        <RouterLink :to="{ query: {} }">Go to version {{ saved.latestVersion }}</RouterLink> to edit or fit.
      </CalloutBox>
      <GainsCallout v-else :saved="saved" />
      <QuestionCard />
      <CalloutBox v-if="rebased" tone="warning" role="alert">
        Version {{ saved.version }} was saved elsewhere while you were editing. It is shown here with your
        changes on top: check them before you save.
        <p v-for="(correction, index) in rebased.lost" :key="index">
          Your correction “{{ correction.text }}” ({{ describePlace(correction) }} in the older version) is
          not among them, because that line has changed. Make it again if it is still needed.
        </p>
      </CalloutBox>

      <div class="panes" :class="{ workbook: panes.hasWorkbook.value, enlarged: panes.enlarged.value }">
        <ValuesPane />
        <FilePane />
      </div>
      <ProblemsPanel />
      <div class="below">
        <ViewNodes :nodes="figures" />
        <div class="stack">
          <NoticesCard severity="warning" />
          <NoticesCard severity="info" />
          <AssumptionsCard />
          <BiologyCard />
          <FilesCard />
        </div>
      </div>
    </div>
  </div>
</template>

<style scoped>
.page {
  padding-top: 0;
}

.stack {
  gap: 12px;
}

.panes,
.below {
  display: grid;
  gap: 12px;
}

.panes {
  grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
  height: clamp(340px, 50vh, 640px);
}

.panes.workbook {
  grid-template-columns: minmax(0, 5fr) minmax(0, 6fr);
  height: clamp(340px, 100vh - 260px, 900px);
}

.panes.enlarged {
  position: relative;
  /* All but the stock's title, its tabs and the bar. */
  height: max(340px, 100vh - 150px);
}

.below {
  grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
  align-items: start;
}
</style>
