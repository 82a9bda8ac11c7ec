<script setup lang="ts">
import { holderOf, type RawSheet } from '@shared/stock/loading'
import { describeInObject, describePlace } from '@shared/stock/messages'
import { computed, ref, shallowRef, watch } from 'vue'
import { api } from '../../../client'
import { useLoaded } from '../../../composables/use-loaded'
import { sourceKey, withCorrections } from '../draft'
import type { Area, GridEntry } from '../grid/sheet'
import SheetGrid from '../grid/SheetGrid.vue'
import { useDataEditor } from '../data-editor'
import { fileSheet } from './file-sheet'
import PaneFrame from './PaneFrame.vue'
import RangePicker from './RangePicker.vue'
import RefusedEntry from './RefusedEntry.vue'
import { ambiguityOfCorrection } from './typed-value'

const { saved, draft, change, editable, parts, problems, panes } = useDataEditor()
const { place } = panes

const fileNames = computed(() => [...new Set(parts.value.map(({ file }) => file))])
const fileName = computed(() => place.value?.file)
const unsavedFile = computed(() => holderOf(fileName.value ?? '', draft.value.files))

async function readSheets(): Promise<RawSheet[]> {
  if (fileName.value === undefined) return []
  const stock = saved && { id: saved.id, version: saved.version }
  return api.call('files.raw', {
    stock,
    files: unsavedFile.value ? [unsavedFile.value] : [],
    name: fileName.value,
  })
}
const { value: loaded, loading, problems: unreadable } = useLoaded(readSheets, [fileName, unsavedFile])

const sheets = computed(() => loaded.value?.filter(({ file }) => file === fileName.value) ?? [])
const raw = computed(
  () => sheets.value.find(({ sheet }) => sheet === place.value?.sheet) ?? sheets.value.at(0),
)
const sheet = computed(
  () => raw.value && fileSheet(raw.value, draft.value.choices.corrections ?? [], problems.value, parts.value),
)
const cursor = computed(() => {
  const { line, column = 1, focus, first } = place.value ?? {}
  return line === undefined ? null : { row: line - 1, column: column - 1, focus, first }
})
const area = shallowRef<Area>()
watch(raw, () => (area.value = undefined))

const selected = computed(() => {
  if (!sheet.value || !cursor.value) return undefined
  const { text, marks } = sheet.value.cellAt(cursor.value)
  const { file, ...within } = sheet.value.placeAt(cursor.value)
  const rObject = raw.value?.rObject
  return {
    name: rObject
      ? describeInObject({ file, ...within, rObject }).join(', ') || 'Heading'
      : describePlace({ file, ...within })
          .split(', ')
          .slice(within.sheet === undefined ? -2 : -1)
          .join(', '),
    text,
    original: marks.edited ? sheet.value.originalAt(cursor.value) : undefined,
    fault: sheet.value.problemsAt(cursor.value).at(0)?.cause,
  }
})

const fault = ref('')
watch([draft, raw], () => (fault.value = ''))

/** Turns typed text into corrections. Typing the file's own text back removes a correction. */
function enter(entries: GridEntry[]): void {
  if (!sheet.value) return
  const { placeAt, originalAt } = sheet.value
  const differing = entries.filter((entry) => entry.text !== originalAt(entry))
  fault.value = differing.map(({ text }) => ambiguityOfCorrection(text)).find(Boolean) ?? ''
  if (fault.value) return
  const corrections = differing.map((entry) => ({ ...placeAt(entry), text: entry.text }))
  change(withCorrections(draft.value, entries.map(placeAt), corrections))
}

const chosen = (event: Event): string => (event.target as HTMLSelectElement).value
</script>

<template>
  <PaneFrame name="file" title="The file">
    <template #head>
      <select
        class="input grow"
        aria-label="File"
        :value="fileName"
        @change="panes.showPlace({ file: chosen($event) })"
      >
        <option v-for="name in fileNames" :key="name" :value="name">{{ name }}</option>
      </select>
      <select
        v-if="raw?.sheet !== undefined"
        class="input grow"
        :aria-label="raw.rObject ? 'Object' : 'Sheet'"
        :value="raw.sheet"
        @change="panes.showPlace({ file: raw.file, sheet: chosen($event) })"
      >
        <option v-for="{ sheet: name } in sheets" :key="name" :value="name">{{ name }}</option>
      </select>
    </template>

    <SheetGrid
      v-if="raw && sheet?.rowCount"
      :key="sourceKey(raw)"
      :sheet="sheet"
      :label="`Fields of ${raw.file}`"
      :editable="editable"
      :cursor="cursor"
      @enter="enter"
      @move="panes.showPlace(sheet.placeAt($event))"
      @select="area = $event"
    />
    <p v-else-if="loading">Reading…</p>
    <p v-else>{{ unreadable.at(0)?.cause ?? 'This file holds nothing that can be shown as text.' }}</p>

    <template #foot>
      <RefusedEntry v-if="fault" v-model="fault" />
      <div v-else-if="selected && cursor" class="row">
        <p class="grow truncate" :title="selected.text">
          {{ selected.name }}: <strong class="numeric">{{ selected.text || 'empty' }}</strong>
          <span v-if="selected.original !== undefined" class="muted">
            · the file has {{ selected.original || 'nothing' }}
          </span>
        </p>
        <button
          v-if="selected.original !== undefined && editable"
          class="link"
          @click="enter([{ ...cursor, text: selected.original }])"
        >
          Remove the correction
        </button>
      </div>
      <p v-if="selected?.fault" class="fault">{{ selected.fault }}</p>
      <RangePicker
        v-if="raw?.sheet !== undefined && !raw.rObject && editable"
        :file="raw.file"
        :sheet="raw.sheet"
        :area="area"
      />
      <p v-else-if="editable && sheet?.rowCount && !selected?.fault" class="muted">
        Type over a field to correct it. Your file on disk is never changed.
      </p>
    </template>
  </PaneFrame>
</template>
