<script setup lang="ts">
import { rowsToTsv } from '@shared/views/table-text'
import { useEventListener } from '@vueuse/core'
import type { CellEditRequestEvent, GridApi, GridReadyEvent } from 'ag-grid-community'
import { AgGridVue } from 'ag-grid-vue3'
import { computed, shallowRef, useTemplateRef, watch } from 'vue'
import { columnDefinitions, GRID_MODULES, GRID_OPTIONS, type GridRow } from './grid-setup'
import {
  countUp,
  holds,
  isSamePosition,
  pastedEntries,
  positionsIn,
  type Area,
  type Cursor,
  type GridEntry,
  type GridSheet,
  type GridPosition,
} from './sheet'
import { useSelection } from './use-selection'
import './marks.css'

/**
 * An editable grid. It adds a spreadsheet's keys, range selection and clipboard, which ag-grid's free edition
 * leaves out.
 */
const props = defineProps<{ sheet: GridSheet; label: string; editable: boolean; cursor: Cursor | null }>()
const emit = defineEmits<{
  enter: [entries: GridEntry[]]
  move: [position: GridPosition]
  select: [area: Area]
}>()

/** A table that starts this near the top is shown from the top. */
const HEADING_ROWS = 8

const frame = useTemplateRef<HTMLElement>('frame')
const grid = shallowRef<GridApi<GridRow>>()
const selection = useSelection((position) => {
  if (!isSamePosition(position, props.cursor)) emit('move', position)
}, focusCell)
const { area } = selection
watch(area, (selected) => selected && emit('select', selected))

function focusCell({ row, column }: GridPosition): void {
  grid.value?.setFocusedCell(row, String(column))
}

/** The grid's own Home stops at the row titles, which cannot take the focus. */
function jump(position: GridPosition): void {
  grid.value?.ensureIndexVisible(position.row)
  grid.value?.ensureColumnVisible(String(position.column))
  focusCell(position)
}

function takeKey(event: KeyboardEvent): boolean {
  const isCommand = event.ctrlKey || event.metaKey
  const last = { row: props.sheet.rowCount - 1, column: props.sheet.columns.length - 1 }
  if (event.key === 'Home' || event.key === 'End') {
    const corner = event.key === 'Home' ? { row: 0, column: 0 } : last
    event.preventDefault()
    jump(isCommand ? corner : { ...corner, row: selection.end.value?.row ?? 0 })
    return true
  }
  if (isCommand && event.key === 'a') {
    event.preventDefault()
    selection.selectAll(last)
    return true
  }
  if (event.key !== 'Delete' && event.key !== 'Backspace') return event.ctrlKey && event.key.length === 1
  if (props.editable && area.value) emit('enter', pastedEntries('', area.value))
  return true
}

const rowCount = computed(() => props.sheet.rowCount)
const rows = computed(() => countUp(0, rowCount.value - 1).map((row) => ({ row })))
const currentColumns = (): ReturnType<typeof columnDefinitions> =>
  columnDefinitions({
    sheet: () => props.sheet,
    editable: () => props.editable,
    isSelected: (position) => area.value !== undefined && holds(area.value, position),
    takeKey,
  })
const columns = shallowRef(currentColumns())
watch(
  () => JSON.stringify(props.sheet.columns),
  () => (columns.value = currentColumns()),
)

function onEdit({ data, column, newValue }: CellEditRequestEvent<GridRow, string>): void {
  emit('enter', [{ row: data.row, column: Number(column.getColId()), text: newValue ?? '' }])
}

function followCursor(): void {
  const { cursor, sheet } = props
  if (!cursor) selection.moveTo(undefined)
  if (!grid.value || !cursor || cursor.row >= sheet.rowCount || cursor.column >= sheet.columns.length) return
  if (isSamePosition(cursor, selection.end.value) && !cursor.focus) return
  selection.moveTo(cursor)
  if (cursor.first) {
    grid.value.ensureIndexVisible(cursor.row < HEADING_ROWS ? 0 : cursor.row - 2, 'top')
    grid.value.ensureColumnVisible(String(Math.max(cursor.column - 1, 0)), 'start')
  }
  grid.value.ensureIndexVisible(cursor.row, cursor.focus && !cursor.first ? 'middle' : null)
  grid.value.ensureColumnVisible(String(cursor.column))
  if (!cursor.focus) return
  frame.value?.closest('section')?.scrollIntoView({ block: 'nearest' })
  focusCell(cursor)
}

function onDrawn({ api }: GridReadyEvent<GridRow>): void {
  grid.value = api
  api.setGridAriaProperty('label', props.label)
  followCursor()
}

watch(() => props.cursor, followCursor, { flush: 'post' })
watch([() => props.sheet, area], () => grid.value?.refreshCells(), { flush: 'post' })

/** The selection, while the keyboard is on a cell of this grid rather than in its editor. */
function activeArea(): Area | undefined {
  const active = document.activeElement
  return frame.value?.contains(active) && !(active instanceof HTMLInputElement) ? area.value : undefined
}

/** A negative number is copied as a number. As text, its minus sign would be escaped as the start of a formula. */
const asField = (text: string): string | number =>
  text.startsWith('-') && Number(text) ? Number(text) : text

useEventListener('copy', (event) => {
  const copied = activeArea()
  if (!copied) return
  const lines = positionsIn(copied).map((positions) =>
    positions.map((position) => asField(props.sheet.cellAt(position).text)),
  )
  event.clipboardData?.setData('text/plain', rowsToTsv(lines))
  event.preventDefault()
})

useEventListener('paste', (event) => {
  const target = activeArea()
  const text = event.clipboardData?.getData('text/plain')
  if (!target || !text) return
  event.preventDefault()
  if (props.editable) emit('enter', pastedEntries(text, target))
})
</script>

<template>
  <div
    ref="frame"
    class="sheet-grid"
    @pointerdown.capture="selection.onPointerDown"
    @keydown.capture="selection.onKeyDown"
    @focusin="selection.onFocus"
  >
    <AgGridVue
      class="sheet-grid-body"
      :modules="GRID_MODULES"
      :grid-options="GRID_OPTIONS"
      :column-defs="columns"
      :row-data="rows"
      @first-data-rendered="onDrawn"
      @cell-edit-request="onEdit"
    />
  </div>
</template>
