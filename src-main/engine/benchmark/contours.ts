/** Lines of equal value of a function of two variables, by marching squares. */
import { windowAround, type Pair } from '@shared/runs/benchmark/schema'

const NODES = 100
/** Each line has this share of the window below it, which shows a narrow valley as well as a bowl. */
const SHARES = [0.015, 0.05, 0.12, 0.25, 0.42, 0.62, 0.82]
/** Enough to place a point to a small part of a cell. */
const DIGITS = 5

/** The contours in a window round `points`. */
export function contoursAround(points: Pair[], value: (x: Float64Array) => number): Pair[][] {
  const [xAt, yAt] = windowAround(points).map(([low, high]) => {
    const scale = 10 ** (DIGITS - Math.ceil(Math.log10(high - low)))
    return (node: number) => Math.round((low + ((high - low) * node) / (NODES - 1)) * scale) / scale
  })
  const values = Float64Array.from({ length: NODES * NODES }, (_, node) =>
    value(Float64Array.of(xAt(node % NODES), yAt(Math.floor(node / NODES)))),
  )
  const sorted = values.filter(Number.isFinite).sort()
  return SHARES.flatMap((share) => linesAt(values, sorted[Math.floor(share * sorted.length)])).map((line) =>
    line.map(([column, row]) => [xAt(column), yAt(row)]),
  )
}

/** The contour lines at one level, in units of cells. An edge's number is 2 × its first node, plus 1 if it runs up. */
function linesAt(values: Float64Array, level: number): Pair[][] {
  const next = new Map<number, number>()
  for (let node = 0; node < NODES * (NODES - 1); node++) {
    const corners = [node, node + 1, node + NODES + 1, node + NODES]
    if (node % NODES === NODES - 1 || !corners.every((corner) => Number.isFinite(values[corner]))) continue
    const edges = [2 * node, 2 * (node + 1) + 1, 2 * (node + NODES), 2 * node + 1]
    const isLow = (k: number): boolean => values[corners[k % 4]] < level
    // Going round the cell, a line runs from where the low ground ends to where it next begins.
    for (let k = 0; k < 4; k++) {
      if (!isLow(k) || isLow(k + 1)) continue
      let end = k + 1
      while (!isLow(end + 1)) end++
      next.set(edges[k], edges[end % 4])
    }
  }

  const crossing = (edge: number): Pair => {
    const [node, runsUp] = [edge >> 1, edge % 2]
    const share = (level - values[node]) / (values[node + (runsUp ? NODES : 1)] - values[node])
    return [(node % NODES) + (1 - runsUp) * share, Math.floor(node / NODES) + runsUp * share]
  }
  const follow = (first: number): Pair[] => {
    const line: Pair[] = []
    for (let edge: number | undefined = first; edge !== undefined;) {
      line.push(crossing(edge))
      const following = next.get(edge)
      next.delete(edge)
      edge = following
    }
    return line
  }
  // Open lines are followed from their beginnings; what is then left is loops.
  const ends = new Set(next.values())
  const lines = [...next.keys()].filter((edge) => !ends.has(edge)).map(follow)
  for (const edge of next.keys()) lines.push(follow(edge))
  return lines
}
