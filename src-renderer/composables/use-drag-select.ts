import { clamp, useEventListener, useRafFn } from '@vueuse/core'

export interface Point {
  x: number
  y: number
}

export type Edges = Pick<DOMRect, 'left' | 'top' | 'right' | 'bottom'>

export interface DragTarget {
  scroller: Element
  /** Where the cells show in the window, without the headings that stay in place. */
  cells: () => Edges
  /** Extends the selection to a point, which is always among the cells on show. */
  reach: (point: Point) => void
  end?: () => void
}

/** In pixels a second: the speed just past the edge, and what each further pixel adds. */
const MIN_SPEED = 120
const SPEED_PER_PIXEL = 14
/** A slow frame must not leap past what the user was aiming at. */
const MAX_FRAME_MILLISECONDS = 100
/** The pointer cannot leave a window that fills the screen, so its rim counts as past the edge. */
const RIM = 12
/** A hand that moves less than this many pixels is clicking. */
const MIN_DRAG = 4

const speedAt = (overshoot: number): number => Math.sign(overshoot) * MIN_SPEED + overshoot * SPEED_PER_PIXEL

/** Follows a drag over a grid, and scrolls while it is past an edge. Call the result when the button goes down. */
export function useDragSelect(): (event: MouseEvent, target: DragTarget) => void {
  let drag: { target: DragTarget; start: Point; pointer?: Point } | undefined

  function follow(seconds: number): void {
    if (!drag?.pointer) return
    const { target, pointer } = drag
    const { left, top, right, bottom } = target.cells()
    const x = clamp(pointer.x, Math.max(left + 1, RIM), Math.min(right - 1, innerWidth - RIM))
    const y = clamp(pointer.y, Math.max(top + 1, RIM), Math.min(bottom - 1, innerHeight - RIM))
    target.reach({ x, y })
    target.scroller.scrollBy(speedAt(pointer.x - x) * seconds, speedAt(pointer.y - y) * seconds)
  }
  const frames = useRafFn(({ delta }) => follow(Math.min(delta, MAX_FRAME_MILLISECONDS) / 1000), {
    immediate: false,
  })

  function finish(): void {
    follow(0)
    frames.pause()
    if (drag?.pointer) drag.target.end?.()
    drag = undefined
  }

  useEventListener(['pointerup', 'pointercancel'], finish)
  useEventListener('pointermove', ({ clientX: x, clientY: y, buttons }) => {
    if (!drag) return
    if (buttons !== 1) finish()
    else if (drag.pointer ?? Math.hypot(x - drag.start.x, y - drag.start.y) >= MIN_DRAG) {
      drag.pointer = { x, y }
      frames.resume()
    }
  })

  return ({ clientX: x, clientY: y }, target) => (drag = { target, start: { x, y } })
}

/** Of some rows or columns, the one that is nearest to a point along an axis. */
export function nearestTo<Item extends Element>(
  items: Iterable<Item>,
  point: Point,
  axis: keyof Point,
): Item | undefined {
  const distances = [...items].map((item) => {
    const box = item.getBoundingClientRect()
    const past = point[axis] - (axis === 'x' ? box.right : box.bottom)
    return { item, distance: Math.max(box[axis] - point[axis], past) }
  })
  return distances.sort((a, b) => a.distance - b.distance).at(0)?.item
}
