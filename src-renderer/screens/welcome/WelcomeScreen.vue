<script setup lang="ts">
import type { EncodedFile } from '@shared/api'
import { useEventListener } from '@vueuse/core'
import { nextTick, ref } from 'vue'
import { api } from '../../client'
import AppIcon from '../../components/AppIcon.vue'
import ProblemList from '../../components/ProblemList.vue'
import { useLoaded } from '../../composables/use-loaded'
import { useOpenActions } from '../../sidebar/use-open-actions'
import type { Roles } from '../data/import-store'
import PasteStockDialog from './PasteStockDialog.vue'
import RecentWork from './RecentWork.vue'
import StartCard from './StartCard.vue'

const { choose, openFiles, openExample, reproducePaper } = useOpenActions()
const { value: examples, problems } = useLoaded(() => api.call('examples.list', {}))
/** The text that the paste dialog opens with; undefined while it is closed. */
const pasted = ref<string>()
const starting = ref(false)

/** A double click must not start two studies. */
async function once(start: () => Promise<void>): Promise<void> {
  starting.value = true
  await start()
  starting.value = false
}

async function readPasted(files: EncodedFile[], roles: Roles): Promise<void> {
  pasted.value = undefined
  // Wait for the dialog to close, or it would ask about leaving unsaved text.
  await nextTick()
  await openFiles(files, roles)
}

useEventListener('paste', (event) => {
  const text = event.clipboardData?.getData('text/plain')
  const inField = event.target instanceof Element && event.target.closest('input, textarea, [role=dialog]')
  if (!text || inField) return
  event.preventDefault()
  pasted.value = text
})
</script>

<template>
  <div class="welcome page">
    <div>
      <h1>Does natural mortality vary from year to year?</h1>
      <p class="muted lead">
        Taufit estimates that variation (τ) from catch at age and survey indices, and says how sure it is.
      </p>
    </div>

    <div class="drop">
      <AppIcon class="arrow" name="upload" :size="26" />
      <h2>Drop a stock’s files or folder anywhere in this window</h2>
      <p class="muted">
        Catch at age and one or more surveys; and natural mortality, weights, maturity and a SAM configuration
        if you have them.
      </p>
      <div class="row">
        <button class="button primary" @click="choose('files')"><AppIcon name="file" />Choose files</button>
        <button class="button" @click="choose('folder')"><AppIcon name="folder" />Choose a folder</button>
        <button class="button" @click="pasted = ''">
          <AppIcon name="clipboard" />Paste from a spreadsheet
        </button>
        <button class="button" title="A .taufit file: a stock with its runs" @click="choose('project')">
          Open a project
        </button>
      </div>
      <p class="muted small">
        CSV and TSV · Excel · Lowestoft · ASAP3 · R (FLR, SAM) · Zip · Taufit projects (.taufit)
      </p>
    </div>

    <RecentWork />

    <section aria-labelledby="examples">
      <h2 id="examples" class="eyebrow">Open an example</h2>
      <ProblemList v-if="problems.length" :problems="problems" />
      <div class="cards examples">
        <StartCard
          v-for="{ id, name, description } in examples"
          :key="id"
          :title="name"
          :text="description"
          badge="Simulated"
          :disabled="starting"
          @click="once(() => openExample(id))"
        />
      </div>
    </section>

    <section aria-labelledby="studies">
      <h2 id="studies" class="eyebrow">Run a simulation study</h2>
      <div class="cards">
        <StartCard
          title="Reproduce the paper’s study"
          text="Runs the 9,000 fits behind Table 1 of Paper III in Frimannslund’s thesis (2006), and sets the results beside the printed table."
          :disabled="starting"
          @click="once(reproducePaper)"
        />
        <StartCard
          title="Design your own study"
          text="Choose the true τ, the years, the surveys and their noise, and watch the estimates come in."
          @click="$router.push('/studies/new')"
        />
        <StartCard
          title="Plan a survey"
          text="Find the years, surveys or precision that it would take to detect a given τ, before there are any data."
          @click="$router.push('/plans/new')"
        />
      </div>
    </section>

    <PasteStockDialog
      v-if="pasted !== undefined"
      :pasted="pasted"
      @close="pasted = undefined"
      @read="readPasted"
    />
  </div>
</template>

<style scoped>
.welcome {
  display: flex;
  flex-direction: column;
  max-width: 880px;
  margin: 0 auto;
  padding-top: clamp(24px, 6vh, 72px);
  gap: 24px;
}

h1 {
  font-size: 25px;
  letter-spacing: -0.02em;
}

.lead {
  margin-top: 4px;
  font-size: 14.5px;
}

.drop {
  display: grid;
  justify-items: center;
  gap: 4px;
  padding: 28px 16px 22px;
  border: 1.5px dashed var(--border-strong);
  border-radius: var(--radius-large);
  background: var(--surface);
  text-align: center;
}

.arrow {
  margin-bottom: 6px;
  color: var(--accent);
}

.drop .row {
  flex-wrap: wrap;
  justify-content: center;
  margin: 12px 0;
}

.cards {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 12px;
  margin-top: 8px;
}

.examples > :first-child {
  grid-column: 1 / -1;
}
</style>
