<script setup lang="ts">
import type { StockVersion } from '@shared/results/runs'
import { computed, shallowRef, watchEffect } from 'vue'
import { useRouter } from 'vue-router'
import { api, saveFile } from '../../client'
import ActionMenu from '../../components/ActionMenu.vue'
import { useStoredItems } from '../../stores/stored-items'
import { useToasts } from '../../stores/toasts'
import type { DataDraft } from './draft'
import { countUp } from './grid/sheet'
import InvalidCallout from './InvalidCallout.vue'
import LeaveGuard from './LeaveGuard.vue'
import ReadingStatus from './ReadingStatus.vue'
import UndoButtons from './UndoButtons.vue'
import { useRefusedEntries } from './use-refused-entries'
import { useDataEditor } from './data-editor'

const { saved } = defineProps<{ saved: StockVersion }>()
const emit = defineEmits<{ unsaved: [draft: DataDraft | undefined] }>()
const saving = defineModel<boolean>('saving', { required: true })
const { draft, changed, discard, editable, problems } = useDataEditor()
const router = useRouter()
const storedItems = useStoredItems()
const toasts = useToasts()
const { hasInvalid, errorMessage, check } = useRefusedEntries()

const stored = shallowRef<DataDraft>()
const unsaved = computed(() => changed.value && draft.value !== stored.value)
const cannotSave = computed(() => saving.value || problems.value.length > 0)
const fitScreen = `/stocks/${saved.id}/fit`
watchEffect(() => emit('unsaved', unsaved.value ? draft.value : undefined))

async function save(thenFit: boolean): Promise<void> {
  if (!(await check()) || saving.value) return
  saving.value = true
  await toasts.attempt(async () => {
    const sent = draft.value
    const { version } = await api.call('stocks.revise', { id: saved.id, version: saved.version, ...sent })
    stored.value = sent
    if (version === saved.version) discard()
    toasts.show(
      version === saved.version
        ? 'The data read just as before, so no new version was made.'
        : `Saved as version ${version}. Runs on earlier versions are kept, and marked.`,
    )
    await storedItems.refresh()
    await (thenFit ? router.push(fitScreen) : router.replace({ query: {} }))
  })
  saving.value = false
}

async function fit(): Promise<void> {
  if (await check()) await router.push(fitScreen)
}

async function revert(): Promise<void> {
  const { version } = await api.call('stocks.revert', { id: saved.id, version: saved.version })
  toasts.show(
    version === saved.latestVersion
      ? `Version ${version}, the newest, already has the data of version ${saved.version}, so nothing was changed.`
      : `Version ${version}, the newest, has the data of version ${saved.version}.`,
  )
  await storedItems.refresh()
  await router.push({ query: {} })
}

async function showVersion(event: Event): Promise<void> {
  const select = event.target as HTMLSelectElement
  const version = Number(select.value)
  // Put the selection back for now, since the user may choose to stay with their unsaved edits.
  select.value = String(saved.version)
  await router.push({ query: version === saved.latestVersion ? {} : { version } })
}

const exports = computed(() =>
  (['csv', 'lowestoft'] as const).map((format) => ({
    label: `Export version ${saved.version} as ${format === 'csv' ? 'long CSV' : 'Lowestoft files'}`,
    run: () =>
      toasts.attempt(async () =>
        saveFile(await api.call('stocks.export', { id: saved.id, version: saved.version, format })),
      ),
  })),
)
</script>

<template>
  <div class="row bar">
    <select class="input" aria-label="Version" :value="saved.version" @change="showVersion">
      <option v-for="version in countUp(1, saved.latestVersion).reverse()" :key="version" :value="version">
        Version {{ version }}{{ version === saved.latestVersion ? ' (newest)' : '' }}
      </option>
    </select>
    <span v-if="unsaved" class="badge warning">Unsaved changes</span>
    <ReadingStatus />
    <UndoButtons v-if="editable" />
    <ActionMenu label="Export data" icon="download" :items="exports" />
    <template v-if="unsaved">
      <button class="button quiet" @click="discard">Discard</button>
      <button class="button" :disabled="cannotSave" @click="save(false)">Save as new version</button>
      <button class="button primary" :disabled="cannotSave" @click="save(true)">Save and refit</button>
    </template>
    <a v-else-if="editable" class="button primary" :href="`#${fitScreen}`" @click.prevent="fit"
      >Fit these data</a
    >
    <button v-else class="button" @click="toasts.attempt(revert)">Restore this version</button>
    <InvalidCallout :error-message="errorMessage" />
    <LeaveGuard
      :unsaved="unsaved || hasInvalid"
      description="Your changes to the data are not saved as a version yet."
    />
  </div>
</template>

<style scoped>
.bar {
  position: sticky;
  flex-wrap: wrap;
  justify-content: flex-end;
  top: 0;
  z-index: 5;
  padding: 12px var(--gutter);
  background: var(--page);
}

select {
  width: auto;
}
</style>
