/**
 * Arithmetic on ranges of replicates. Work still to do is held for each series as ordered ranges that do not
 * overlap.
 */
import type { ReplicateRange } from '@main/store/batches'
import type { StudyDesign } from '@shared/settings/study'
import { seriesOf } from '@shared/settings/study-work'

/** Part `index` of `count`, from 1. */
export interface Shard {
  index: number
  count: number
}

export function countReplicates(todo: ReplicateRange[][]): number {
  return todo.flat().reduce((sum, { count }) => sum + count, 0)
}

const between = (first: number, end: number): ReplicateRange[] =>
  end > first ? [{ first, count: end - first }] : []

/** The replicates that a shard computes. It gets a slice of every series, so that all shards take about as long. */
export function rangesOfShard(design: StudyDesign): (shard: Shard) => ReplicateRange[][] {
  const series = seriesOf(design)
  return ({ index, count }) =>
    series.map(({ replicates }, position) => {
      // Rotating the slices from one series to the next spreads the work even if there are more shards than
      // replicates.
      const slice = (index - 1 + position) % count
      return between(Math.floor((slice * replicates) / count), Math.floor(((slice + 1) * replicates) / count))
    })
}

export function overlap(ranges: ReplicateRange[], { first, count }: ReplicateRange): ReplicateRange[] {
  return ranges.flatMap((range) =>
    between(Math.max(range.first, first), Math.min(range.first + range.count, first + count)),
  )
}

export function without(ranges: ReplicateRange[], { first, count }: ReplicateRange): ReplicateRange[] {
  return ranges.flatMap((range) => [
    ...between(range.first, Math.min(range.first + range.count, first)),
    ...between(Math.max(range.first, first + count), range.first + range.count),
  ])
}
