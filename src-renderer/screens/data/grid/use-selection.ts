import { useEventListener } from '@vueuse/core'
import { computed, shallowRef, type ComputedRef } from 'vue'
import { areaBetween, holds, isSamePosition, type Area, type GridPosition } from './sheet'

export interface GridSelection {
  area: ComputedRef<Area | undefined>
  /** The corner of the selection that moves when it is extended. */
  end: ComputedRef<GridPosition | undefined>
  moveTo: (position: GridPosition | undefined) => void
  onFocus: (event: FocusEvent) => void
  onMouseDown: (event: MouseEvent) => void
  onKeyDown: (event: KeyboardEvent) => void
  onHover: (event: MouseEvent) => void
}

/**
 * The cell that a DOM event happened in. ag-grid's own events are not used: they arrive late, perhaps after the
 * next key.
 */
function positionUnder({ target }: Event): GridPosition | undefined {
  const cell = target instanceof Element ? target.closest('.ag-cell') : null
  const row = Number(cell?.closest('.ag-row')?.getAttribute('row-index') ?? NaN)
  const column = Number(cell?.getAttribute('col-id') ?? NaN)
  return Number.isNaN(row + column) ? undefined : { row, column }
}

/**
 * Tracks a range of cells selected by dragging or with Shift. `onArrive` is called with each cell that the user
 * moves to.
 */
export function useSelection(onArrive: (position: GridPosition) => void): GridSelection {
  const range = shallowRef<{ anchor: GridPosition; end: GridPosition }>()
  const area = computed(() => range.value && areaBetween(range.value.anchor, range.value.end))
  let focused: GridPosition | undefined
  let shiftHeld = false
  let dragging = false
  useEventListener('mouseup', () => (dragging = false))

  function reach(end: GridPosition, extend: boolean): void {
    range.value = { anchor: (extend ? range.value?.anchor : undefined) ?? end, end }
  }

  function moveTo(position: GridPosition | undefined): void {
    shiftHeld = false
    range.value = position && { anchor: position, end: position }
  }

  function arrive(position: GridPosition): void {
    reach(position, shiftHeld)
    onArrive(position)
  }

  function onFocus(event: FocusEvent): void {
    const position = positionUnder(event)
    // Coming back from another window leaves the selection as it was.
    const isReturning =
      position && isSamePosition(position, focused) && area.value && holds(area.value, position)
    focused = position
    if (position && !isReturning) arrive(position)
  }

  function onMouseDown(event: MouseEvent): void {
    const position = positionUnder(event)
    shiftHeld = event.shiftKey
    dragging = position !== undefined && !(event.target instanceof HTMLInputElement)
    if (position) arrive(position)
  }

  function onKeyDown(event: KeyboardEvent): void {
    shiftHeld = event.shiftKey && /^(Arrow|Page|Home|End)/.test(event.key)
  }

  function onHover(event: MouseEvent): void {
    const position = positionUnder(event)
    if (dragging && position) reach(position, true)
  }

  return { area, end: computed(() => range.value?.end), moveTo, onFocus, onMouseDown, onKeyDown, onHover }
}
