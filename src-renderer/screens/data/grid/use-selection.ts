import { computed, shallowRef, type ComputedRef } from 'vue'
import { useDragSelect } from '../../../composables/use-drag-select'
import { cellEdges, positionNear, positionUnder, viewportUnder } from './grid-geometry'
import { areaBetween, holds, isSamePosition, type Area, type GridPosition } from './sheet'

export interface GridSelection {
  area: ComputedRef<Area | undefined>
  /** The corner of the selection that moves when it is extended. */
  end: ComputedRef<GridPosition | undefined>
  moveTo: (position: GridPosition | undefined) => void
  selectAll: (last: GridPosition) => void
  onFocus: (event: FocusEvent) => void
  onPointerDown: (event: PointerEvent) => void
  onKeyDown: (event: KeyboardEvent) => void
}

/**
 * Tracks a range of cells selected by dragging or with Shift. `onArrive` is called with each cell that the user
 * moves to, and `focus` must give a cell the keyboard.
 */
export function useSelection(
  onArrive: (position: GridPosition) => void,
  focus: (position: GridPosition) => void,
): GridSelection {
  const range = shallowRef<{ anchor: GridPosition; end: GridPosition }>()
  const area = computed(() => range.value && areaBetween(range.value.anchor, range.value.end))
  let focused: GridPosition | undefined
  let shiftHeld = false
  const beginDrag = useDragSelect()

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

  function dragTo(position: GridPosition | undefined): void {
    if (position && !isSamePosition(position, range.value?.end)) reach(position, true)
  }

  /** Shift and an arrow then go on from where the drag ended. */
  function endDrag(): void {
    shiftHeld = true
    if (range.value) focus(range.value.end)
  }

  // The grid moves the focus before `mousedown`, which would be too late to learn that Shift is held.
  function onPointerDown(event: PointerEvent): void {
    const [position, viewport] = [positionUnder(event), viewportUnder(event)]
    shiftHeld = event.shiftKey
    if (!position || !viewport) return
    arrive(position)
    if (event.button !== 0 || event.pointerType === 'touch' || event.target instanceof HTMLInputElement)
      return
    beginDrag(event, {
      scroller: viewport,
      cells: () => cellEdges(viewport),
      reach: (point) => dragTo(positionNear(viewport, point)),
      end: endDrag,
    })
  }

  function onKeyDown(event: KeyboardEvent): void {
    shiftHeld = event.shiftKey && /^(Arrow|Page|Home|End)/.test(event.key)
  }

  function selectAll(last: GridPosition): void {
    range.value = { anchor: { row: 0, column: 0 }, end: last }
  }

  return { area, end: computed(() => range.value?.end), moveTo, selectAll, onFocus, onPointerDown, onKeyDown }
}
