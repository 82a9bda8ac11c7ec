/** A team of worker threads, which claim items and leave their results in shared memory. */
import type { Team } from '@main/engine/team'
import { deserialize, serialize } from 'node:v8'

/** Past either limit, every member computes the further items for itself. Only the pages in use take memory. */
const MAX_ITEMS = 2 ** 20
const MAX_BYTES = 2 ** 26

const [FREE, CLAIMED, SHARED, UNSHARED] = [0, 1, 2, 3]

export interface TeamMemory {
  /** By item, counted over all the calls: its state, and where its result lies in `bytes`. */
  states: Int32Array
  spans: Int32Array
  bytes: Uint8Array
  bytesUsed: Int32Array
}

export function newTeamMemory(maxItems = MAX_ITEMS, maxBytes = MAX_BYTES): TeamMemory {
  const integers = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length))
  return {
    states: integers(maxItems),
    spans: integers(2 * maxItems),
    bytes: new Uint8Array(new SharedArrayBuffer(maxBytes)),
    bytesUsed: integers(1),
  }
}

export class SharedTeam implements Team {
  private itemsBefore = 0

  constructor(private readonly memory: TeamMemory) {}

  map<Result>(count: number, work: (index: number) => Result, onItem?: (result: Result) => void): Result[] {
    const { states } = this.memory
    const first = this.itemsBefore
    this.itemsBefore += count
    const own = new Map<number, Result>()
    const results: Result[] = []
    const collect = (): void => {
      const index = results.length
      const result = own.has(index) ? (own.get(index) as Result) : this.take(first + index, () => work(index))
      results.push(result)
      onItem?.(result)
    }
    for (let index = 0; index < Math.min(count, states.length - first); index++) {
      if (Atomics.compareExchange(states, first + index, FREE, CLAIMED) !== FREE) continue
      own.set(
        index,
        this.share(first + index, () => work(index)),
      )
      while (results.length <= index && Atomics.load(states, first + results.length) !== CLAIMED) collect()
    }
    while (results.length < count) collect()
    return results
  }

  aside<Result>(work: () => Result): () => Result {
    const { states } = this.memory
    const item = this.itemsBefore++
    if (item >= states.length || Atomics.compareExchange(states, item, FREE, CLAIMED) !== FREE)
      return () => this.take(item, work)
    const result = this.share(item, work)
    return () => result
  }

  /** If the work throws, the others are left to meet the same error. */
  private share<Result>(item: number, work: () => Result): Result {
    const { states, spans, bytes, bytesUsed } = this.memory
    let state = UNSHARED
    try {
      const result = work()
      if (Atomics.load(bytesUsed, 0) >= bytes.length) return result
      const packed = serialize(result)
      const start = Atomics.add(bytesUsed, 0, packed.length)
      if (start + packed.length > bytes.length) return result
      bytes.set(packed, start)
      spans.set([start, start + packed.length], 2 * item)
      state = SHARED
      return result
    } finally {
      Atomics.store(states, item, state)
      Atomics.notify(states, item)
    }
  }

  private take<Result>(item: number, work: () => Result): Result {
    const { states, spans, bytes } = this.memory
    if (item >= states.length) return work()
    Atomics.wait(states, item, CLAIMED)
    if (Atomics.load(states, item) !== SHARED) return work()
    return deserialize(bytes.slice(spans[2 * item], spans[2 * item + 1])) as Result
  }
}
