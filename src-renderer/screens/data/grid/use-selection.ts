import { useEventListener } from '@vueuse/core'
import { computed, shallowRef, type ComputedRef } from 'vue'
import { areaBetween, holds, isSameSpot, type Area, type Spot } from './sheet'

export interface Selection {
  area: ComputedRef<Area | undefined>
  /** The corner that moves. */
  end: ComputedRef<Spot | undefined>
  moveTo: (spot: Spot | undefined) => void
  onFocus: (event: FocusEvent) => void
  onMouseDown: (event: MouseEvent) => void
  onKeyDown: (event: KeyboardEvent) => void
  onHover: (event: MouseEvent) => void
}

/** The DOM's own events are used because ag-grid's arrive late, after the next key may have been pressed. */
function spotUnder({ target }: Event): Spot | undefined {
  const cell = target instanceof Element ? target.closest('.ag-cell') : null
  const row = Number(cell?.closest('.ag-row')?.getAttribute('row-index') ?? NaN)
  const column = Number(cell?.getAttribute('col-id') ?? NaN)
  return Number.isNaN(row + column) ? undefined : { row, column }
}

/** A range of cells, made by dragging or with Shift. `onArrive` hears of each cell that the user moves to. */
export function useSelection(onArrive: (spot: Spot) => void): Selection {
  const range = shallowRef<{ anchor: Spot; end: Spot }>()
  const area = computed(() => range.value && areaBetween(range.value.anchor, range.value.end))
  let focused: Spot | undefined
  let shiftHeld = false
  let dragging = false
  useEventListener('mouseup', () => (dragging = false))

  function reach(end: Spot, extend: boolean): void {
    range.value = { anchor: (extend ? range.value?.anchor : undefined) ?? end, end }
  }

  function moveTo(spot: Spot | undefined): void {
    shiftHeld = false
    range.value = spot && { anchor: spot, end: spot }
  }

  function arrive(spot: Spot): void {
    reach(spot, shiftHeld)
    onArrive(spot)
  }

  function onFocus(event: FocusEvent): void {
    const spot = spotUnder(event)
    // Coming back from another window leaves the selection as it was.
    const isReturning = spot && isSameSpot(spot, focused) && area.value && holds(area.value, spot)
    focused = spot
    if (spot && !isReturning) arrive(spot)
  }

  function onMouseDown(event: MouseEvent): void {
    const spot = spotUnder(event)
    shiftHeld = event.shiftKey
    dragging = spot !== undefined && !(event.target instanceof HTMLInputElement)
    if (spot) arrive(spot)
  }

  function onKeyDown(event: KeyboardEvent): void {
    shiftHeld = event.shiftKey && /^(Arrow|Page|Home|End)/.test(event.key)
  }

  function onHover(event: MouseEvent): void {
    const spot = spotUnder(event)
    if (dragging && spot) reach(spot, true)
  }

  return { area, end: computed(() => range.value?.end), moveTo, onFocus, onMouseDown, onKeyDown, onHover }
}
