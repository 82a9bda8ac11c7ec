/** Finds cells in ag-grid's elements. Its own events are not used: they arrive late, perhaps after the next key. */
import { nearestTo, type Edges, type Point } from '../../../composables/use-drag-select'
import type { GridPosition } from './sheet'

function positionOf(row?: Element | null, column?: Element | null): GridPosition | undefined {
  const position = {
    row: Number(row?.getAttribute('row-index') ?? NaN),
    column: Number(column?.getAttribute('col-id') ?? NaN),
  }
  return Number.isNaN(position.row + position.column) ? undefined : position
}

/** The cell that an event happened in. */
export function positionUnder({ target }: Event): GridPosition | undefined {
  const cell = target instanceof Element ? target.closest('.ag-cell') : null
  return positionOf(cell?.closest('.ag-row'), cell)
}

export function viewportUnder({ target }: Event): Element | null {
  return target instanceof Element ? target.closest('.ag-grid-viewport') : null
}

export function positionNear(viewport: Element, point: Point): GridPosition | undefined {
  const row = nearestTo(viewport.querySelectorAll('.ag-row[row-index]'), point, 'y')
  return positionOf(row, row && nearestTo(row.querySelectorAll('.ag-cell:not(.row-title)'), point, 'x'))
}

export function cellEdges(viewport: Element): Edges {
  const { left, top } = viewport.getBoundingClientRect()
  const corner = viewport.querySelector('.ag-header-cell[col-id="title"]')?.getBoundingClientRect()
  return {
    left: corner?.right ?? left,
    top: corner?.bottom ?? top,
    right: left + viewport.clientWidth,
    bottom: top + viewport.clientHeight,
  }
}
