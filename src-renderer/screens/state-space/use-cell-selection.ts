import { range } from '@shared/numbers'
import { computed, ref, shallowReactive, type ComputedRef, type Ref } from 'vue'
import type { GridCell } from './sharing'

const MOVES: Partial<Record<string, GridCell>> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
}

interface CellSelection {
  /** The cell that takes the focus. */
  cursor: Ref<GridCell>
  cells: ComputedRef<GridCell[]>
  has: (cell: GridCell) => boolean
  toggle: (cell: GridCell) => void
  /** Selects the block between the cell last toggled or moved to and this one. */
  extendTo: (cell: GridCell) => void
  toggleRow: (row: number) => void
  clear: () => void
  /** False if the key means nothing here. */
  onKey: (event: KeyboardEvent) => boolean
}

/** A set of a grid's open cells. `open` says for each row and column whether it is one. */
export function useCellSelection(open: () => boolean[][]): CellSelection {
  const chosen = shallowReactive(new Set<string>())
  const cursor = ref<GridCell>([0, Math.max(open()[0].indexOf(true), 0)])
  let anchor = cursor.value
  /** What the block has added so far, which it gives back if it shrinks. */
  let block: string[] = []

  const has = (cell: GridCell): boolean => chosen.has(cell.join())
  const openIn = (row: number): GridCell[] =>
    open()[row].flatMap((isOpen, column): GridCell[] => (isOpen ? [[row, column]] : []))
  const all = (): GridCell[] => range(open().length).flatMap(openIn)

  function moveTo(cell: GridCell): void {
    cursor.value = anchor = cell
    block = []
  }

  function toggleAll(cells: GridCell[]): void {
    const areChosen = cells.every(has)
    for (const cell of cells) chosen[areChosen ? 'delete' : 'add'](cell.join())
  }

  function toggle(cell: GridCell): void {
    moveTo(cell)
    if (open()[cell[0]][cell[1]]) toggleAll([cell])
  }

  function extendTo(end: GridCell): void {
    for (const key of block) chosen.delete(key)
    const isWithin = (cell: GridCell): boolean =>
      cell.every((at, axis) => (at - anchor[axis]) * (at - end[axis]) <= 0)
    block = all()
      .filter((cell) => isWithin(cell) && !has(cell))
      .map(String)
    for (const key of block) chosen.add(key)
    cursor.value = end
  }

  function onKey({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
    const move = MOVES[key]
    if (move) {
      const ends = [open().length - 1, open()[0].length - 1]
      const next = cursor.value.map((at, axis) =>
        Math.min(Math.max(at + move[axis], 0), ends[axis]),
      ) as GridCell
      if (shiftKey) extendTo(next)
      else moveTo(next)
    } else if (key === ' ' && shiftKey) toggleAll(openIn(cursor.value[0]))
    else if (key === ' ' || key === 'Enter') toggle(cursor.value)
    else if (key === 'a' && (ctrlKey || metaKey)) toggleAll(all())
    else return false
    return true
  }

  return {
    cursor,
    cells: computed(() => all().filter(has)),
    has,
    toggle,
    extendTo,
    toggleRow: (row) => toggleAll(openIn(row)),
    clear: () => {
      chosen.clear()
      moveTo(cursor.value)
    },
    onKey,
  }
}
