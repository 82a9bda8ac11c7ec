<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import { useRouter } from 'vue-router'
import { api } from '../../client'
import EmptyState from '../../components/EmptyState.vue'
import { useStoredItems } from '../../stores/stored-items'
import { useToasts } from '../../stores/toasts'
import AssumptionsCard from './AssumptionsCard.vue'
import { withPart } from './draft'
import { addFiles } from './files/add-files'
import AddButtons from './files/AddButtons.vue'
import FilesCard from './files/FilesCard.vue'
import { useImportStore } from './import-store'
import InvalidCallout from './InvalidCallout.vue'
import LeaveGuard from './LeaveGuard.vue'
import NoticesCard from './NoticesCard.vue'
import FilePane from './panes/FilePane.vue'
import ValuesPane from './panes/ValuesPane.vue'
import ProblemsPanel from './ProblemsPanel.vue'
import QuestionCard from './QuestionCard.vue'
import ReadingStatus from './ReadingStatus.vue'
import StockOffer from './StockOffer.vue'
import UndoButtons from './UndoButtons.vue'
import { useRefusedEntries } from './use-refused-entries'
import { provideDataEditor } from './data-editor'
import './data.css'

const editor = provideDataEditor()
const { draft, stock, problems, reading, observations, history } = editor
const imports = useImportStore()
const router = useRouter()
const storedItems = useStoredItems()
const toasts = useToasts()
const { hasInvalid, errorMessage, check } = useRefusedEntries()
const name = ref('')
const stage = ref<'editing' | 'saving' | 'saved'>('editing')

watch(
  () => imports.incoming,
  ({ files, roles }) => {
    if (files.length === 0) return
    addFiles(editor, files)
    const chosen = Object.entries(roles).reduce(
      (rest, [id, role]) => withPart(rest, id, { role }),
      draft.value,
    )
    editor.amend(chosen)
    imports.begin([])
  },
  { immediate: true },
)

const isReadable = computed(() => stock.value !== undefined && problems.value.length === 0)
const offer = computed(
  () => problems.value.find(({ question }) => question?.answers.some((one) => one.stock))?.question,
)
const canFit = computed(() => !isReadable.value || observations.value > 0)
/**
 * Whether leaving would lose work. Files alone are quickly dropped again, so only choices, corrections and pasted
 * tables count.
 */
const hasWork = computed(
  () =>
    stage.value !== 'saved' &&
    (hasInvalid.value || name.value !== '' || JSON.stringify(draft.value.choices) !== '{}'),
)

async function create(): Promise<void> {
  if (!(await check()) || stage.value !== 'editing') return
  stage.value = 'saving'
  try {
    const { files, choices } = draft.value
    const created = await api.call('stocks.create', {
      files,
      choices: { ...choices, name: name.value.trim() || choices.name },
    })
    stage.value = 'saved'
    await storedItems.refresh()
    await router.push(`/stocks/${created.id}/${created.observations > 0 ? 'fit' : 'data'}`)
  } catch (error) {
    stage.value = 'editing'
    toasts.fail(error)
  }
}
</script>

<template>
  <div class="data-editor import">
    <EmptyState
      v-if="draft.files.length === 0"
      heading="h1"
      title="Import data"
      text="Drop a stock’s files or its whole folder here: catch at age, one or more surveys and, if you have them, natural mortality, weights, maturity and a SAM configuration. CSV, Excel, Lowestoft, ASAP3, R and zip files are read as they are."
    >
      <AddButtons />
      <UndoButtons v-if="history.canUndo.value || history.canRedo.value" />
    </EmptyState>
    <template v-else>
      <div class="row bar">
        <h1>Import data</h1>
        <ReadingStatus />
        <UndoButtons />
        <button class="button quiet" @click="editor.discard">Start over</button>
        <label v-if="!offer" class="row muted">
          Name
          <input
            v-model="name"
            aria-label="Stock name"
            class="input"
            maxlength="200"
            :placeholder="stock?.name"
          />
        </label>
        <button
          v-if="!offer"
          class="button primary"
          :disabled="!isReadable || stage !== 'editing'"
          @click="create"
        >
          {{ canFit ? 'Save and fit' : 'Save without a survey' }}
        </button>
        <InvalidCallout :error-message="errorMessage" />
      </div>
      <StockOffer v-if="offer" :question="offer" />
      <p v-else-if="reading && editor.parts.value.length === 0" class="page muted">Reading the files…</p>
      <div v-else class="columns" :class="{ enlarged: editor.panes.enlarged.value }">
        <div class="stack side">
          <QuestionCard />
          <ProblemsPanel />
          <NoticesCard severity="warning" />
          <FilesCard />
          <AssumptionsCard />
          <NoticesCard severity="info" />
        </div>
        <div class="panes" :class="{ workbook: editor.panes.hasWorkbook.value }">
          <FilePane />
          <ValuesPane v-if="stock" />
        </div>
      </div>
    </template>
    <LeaveGuard
      :unsaved="hasWork"
      description="This stock is not saved yet. Your choices, corrections and pasted tables would be lost."
    />
  </div>
</template>

<style scoped>
.import {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.bar {
  flex-wrap: wrap;
  padding: 14px var(--gutter);
  border-bottom: 1px solid var(--border);
  background: var(--surface);
  justify-content: flex-end;
  gap: 8px 10px;
}

.bar label {
  white-space: nowrap;
}

.bar input {
  width: clamp(100px, 13vw, 190px);
}

.columns {
  display: grid;
  grid-template-columns: minmax(330px, 34%) minmax(0, 1fr);
  flex: 1;
  min-height: 0;
}

.side {
  position: relative;
  padding: 16px 12px 16px var(--gutter);
  overflow-y: auto;
  gap: 12px;
}

.panes {
  display: grid;
  grid-auto-rows: minmax(250px, 1fr);
  grid-template-columns: minmax(0, 1fr);
  padding: 16px var(--gutter) 16px 0;
  overflow-y: auto;
  gap: 12px;
}

.panes.workbook {
  grid-template-rows: minmax(330px, 2fr);
  grid-auto-rows: minmax(230px, 1fr);
}

.enlarged {
  --enlarged-inset: 16px var(--gutter);
  position: relative;
}

.enlarged .side {
  visibility: hidden;
}
</style>
