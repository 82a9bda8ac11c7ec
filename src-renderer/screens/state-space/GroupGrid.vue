<script setup lang="ts">
/** One parameter's groups, by fleet and age. Each group has a letter as well as a colour. */
import { counted } from '@shared/numbers'
import { columnLetters } from '@shared/stock/messages'
import { computed, nextTick, useId, useTemplateRef } from 'vue'
import { nearestTo, useDragSelect, type Edges, type Point } from '../../composables/use-drag-select'
import type { GridCell, GridRow, Regrouping, SharedParameter } from './sharing'
import { useCellSelection } from './use-cell-selection'

/** Successive hues this many degrees apart never repeat, and neighbours differ plainly. */
const GOLDEN_ANGLE = 137.5
const FIRST_HUE = 235
const SHORTCUTS: Partial<Record<string, Regrouping>> = { j: 'join', s: 'split', n: 'none', delete: 'none' }

const { parameter, rows, ages } = defineProps<{
  parameter: SharedParameter
  rows: GridRow[]
  ages: number[]
}>()
const emit = defineEmits<{ regroup: [cells: GridCell[], how: Regrouping] }>()
const id = useId()
const scroller = useTemplateRef<HTMLElement>('scroller')

const columns = computed(() =>
  parameter.isBetweenAges ? ages.slice(0, -1).map((age) => `${age}–${age + 1}`) : ages.map(String),
)
const selection = useCellSelection(() => rows.map(({ isOpen }) => isOpen.slice(0, columns.value.length)))
const { cursor, cells: selected } = selection

/** In reading order, which gives each its letter. */
const groups = computed(() => [
  ...new Set(
    rows.flatMap((row) => row.groups.filter((group, column) => group !== null && row.isOpen[column])),
  ),
])

const body = computed(() =>
  rows.map(({ label, groups: own, isOpen, hasAges }, row) => ({
    label,
    hasAges,
    cells: columns.value.map((age, column) => {
      const position = isOpen[column] ? groups.value.indexOf(own[column]) : -1
      const letter = position < 0 ? undefined : columnLetters(position + 1)
      const state = letter ? `group ${letter}` : isOpen[column] ? 'none' : 'not used'
      const place = hasAges ? `, ${parameter.isBetweenAges ? 'ages' : 'age'} ${age}` : ''
      return {
        at: [row, column] as GridCell,
        isOpen: isOpen[column],
        letter,
        hue: (FIRST_HUE + GOLDEN_ANGLE * position) % 360,
        name: `${label}${place}: ${state}`,
      }
    }),
  })),
)

const can = computed((): Record<Regrouping, boolean> => {
  const count = selected.value.length
  return { join: count > 0, split: count > 0, none: count > 0 && parameter.none !== undefined }
})

async function focusCursor(): Promise<void> {
  await nextTick()
  scroller.value?.querySelector<HTMLElement>('[tabindex="0"]')?.focus()
}

function regroup(how: Regrouping): void {
  if (!can.value[how]) return
  emit('regroup', selected.value, how)
  selection.clear()
  void focusCursor()
}

function onKey(event: KeyboardEvent): void {
  const how = event.ctrlKey || event.metaKey || event.altKey ? undefined : SHORTCUTS[event.key.toLowerCase()]
  if (how) regroup(how)
  else if (!selection.onKey(event)) return
  event.preventDefault()
  void focusCursor()
}

function cellEdges(frame: HTMLElement): Edges {
  const { left, top, right, bottom } = frame.getBoundingClientRect()
  return { left: frame.querySelector('.fleet')?.getBoundingClientRect().right ?? left, top, right, bottom }
}

function dragTo(frame: HTMLElement, point: Point): void {
  const row = nearestTo(frame.querySelectorAll<HTMLTableRowElement>('tbody tr'), point, 'y')
  const cell = row && nearestTo(row.querySelectorAll('td'), point, 'x')
  if (!row || !cell) return
  const end: GridCell = [row.sectionRowIndex, cell.cellIndex - 1]
  if (String(end) !== String(cursor.value)) selection.extendTo(end)
}

const beginDrag = useDragSelect()

function press(cell: GridCell, event: MouseEvent): void {
  if (event.shiftKey) selection.extendTo(cell)
  else selection.toggle(cell)
  const frame = scroller.value
  if (!frame) return
  beginDrag(event, {
    scroller: frame,
    cells: () => cellEdges(frame),
    reach: (point) => dragTo(frame, point),
    end: () => void focusCursor(),
  })
}
</script>

<template>
  <div ref="scroller" class="scroller">
    <table
      role="grid"
      aria-multiselectable="true"
      :aria-label="`Groups of ${parameter.label}`"
      :aria-describedby="id"
      @keydown="onKey"
    >
      <thead>
        <tr>
          <th scope="col" class="fleet">{{ parameter.isBetweenAges ? 'Ages' : 'Age' }}</th>
          <th v-for="age in columns" :key="age" scope="col">{{ age }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ label, hasAges, cells }, row) in body" :key="row">
          <th scope="row" class="fleet" :title="label" @click="selection.toggleRow(row)">
            {{ label }} <span v-if="!hasAges" class="muted">(no ages)</span>
          </th>
          <td
            v-for="{ at, isOpen, letter, hue, name } in cells"
            :key="at[1]"
            role="gridcell"
            :class="{ open: isOpen, grouped: letter }"
            :style="{ '--hue': hue }"
            :tabindex="at[0] === cursor[0] && at[1] === cursor[1] ? 0 : -1"
            :aria-label="name"
            :aria-selected="isOpen ? selection.has(at) : undefined"
            :aria-disabled="!isOpen || undefined"
            @mousedown.left="press(at, $event)"
          >
            {{ letter ?? (isOpen ? '–' : '') }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
  <div class="row tools">
    <button type="button" class="button small" :disabled="!can.join" @click="regroup('join')">Join</button>
    <button type="button" class="button small" :disabled="!can.split" @click="regroup('split')">Split</button>
    <button
      v-if="parameter.none"
      type="button"
      class="button small"
      :disabled="!can.none"
      @click="regroup('none')"
    >
      Set to none
    </button>
    <p class="muted small grow" role="status">
      {{ counted(groups.length, 'group') }}, {{ counted(selected.length, 'cell') }} selected.
    </p>
    <p v-if="parameter.none" class="muted small">A dash is none: {{ parameter.none }}.</p>
  </div>
  <p :id="id" class="muted small">
    Cells with the same letter share a parameter. Click or drag to select some. By keyboard, the arrows move,
    Space selects and Shift extends; then J joins{{
      parameter.none ? ', S splits and N sets to none' : ' and S splits'
    }}.
  </p>
</template>

<style scoped>
.scroller {
  flex: none;
  overflow-x: auto;
  scroll-padding-left: 200px;
}

table {
  border-spacing: 4px;
  user-select: none;
}

th {
  color: var(--muted);
  font-size: var(--text-small);
  font-weight: 500;
  white-space: nowrap;
}

.fleet {
  position: sticky;
  left: 0;
  z-index: 1;
  max-width: 190px;
  padding: 0 8px 0 0;
  overflow: hidden;
  background: var(--surface);
  text-align: left;
  text-overflow: ellipsis;
}

tbody .fleet {
  color: var(--text);
  font-size: 13px;
}

td {
  width: 44px;
  min-width: 32px;
  height: 32px;
  border-radius: var(--radius);
  font-size: 13px;
  font-weight: 600;
  text-align: center;
}

.open {
  border: 1px dashed var(--border-strong);
  cursor: pointer;
}

.grouped {
  border: 1px solid light-dark(oklch(72% 0.1 var(--hue)), oklch(55% 0.09 var(--hue)));
  background: light-dark(oklch(89% 0.075 var(--hue)), oklch(39% 0.075 var(--hue)));
}

td[aria-selected='true'] {
  border-color: var(--text);
  box-shadow: inset 0 0 0 2px var(--text);
  text-decoration: underline;
}

.tools {
  flex-wrap: wrap;
  gap: 6px;
}

.tools .grow {
  margin-left: 6px;
}
</style>
