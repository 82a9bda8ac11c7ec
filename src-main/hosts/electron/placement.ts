import type { Rectangle } from 'electron'

export const MIN_WINDOW_SIZE = { width: 1000, height: 600 }
const DEFAULT_SIZE = { width: 1440, height: 900 }

function overlap(a: Rectangle, b: Rectangle): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y)
  return Math.max(0, width) * Math.max(0, height)
}

/**
 * Puts the window wholly on the work area that shows most of its last place. If none shows any, as when
 * a monitor has been unplugged, it goes in the middle of the first.
 */
export function placeWindow(last: Rectangle | undefined, workAreas: Rectangle[]): Rectangle {
  const shown = (area: Rectangle): number => (last ? overlap(last, area) : 0)
  const area = workAreas.reduce((best, next) => (shown(next) > shown(best) ? next : best))
  const width = Math.min((last ?? DEFAULT_SIZE).width, area.width)
  const height = Math.min((last ?? DEFAULT_SIZE).height, area.height)
  const along = (axis: 'x' | 'y', room: number): number => {
    const offset = last && shown(area) > 0 ? last[axis] - area[axis] : Math.round(room / 2)
    return area[axis] + Math.min(Math.max(offset, 0), room)
  }
  return { x: along('x', area.width - width), y: along('y', area.height - height), width, height }
}
