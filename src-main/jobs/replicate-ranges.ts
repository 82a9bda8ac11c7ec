/** Which replicates are still to do: for each series, spans that do not overlap, in order. */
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

/** A shard has a slice of every series, so that all take about as long. */
export function rangesOfShard(design: StudyDesign): (shard: Shard) => ReplicateRange[][] {
  const series = seriesOf(design)
  return ({ index, count }) =>
    series.map(({ replicates }, position) => {
      // Turning with the series spreads the work even where there are more shards than replicates.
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
