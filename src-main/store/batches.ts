/** Replicates are stored a batch to a row, at eight bytes each. */
import type { Replicate } from '@shared/results/study'

/** Consecutive replicates of one scenario. */
export interface Batch {
  scenario: number
  replicates: Replicate[]
}

export interface BatchRow {
  first: number
  count: number
  fields: string
  numbers: Buffer
  failures: string
}

const BYTES = Float64Array.BYTES_PER_ELEMENT

export function encodeBatch(replicates: Replicate[]): BatchRow {
  const numbers = Buffer.alloc(replicates.length * BYTES)
  replicates.forEach(({ tau }, position) => numbers.writeDoubleLE(tau ?? NaN, position * BYTES))
  const failures = replicates.flatMap((one) => (one.tau === null ? [[one.replicate, one.failure]] : []))
  return {
    first: replicates[0].replicate,
    count: replicates.length,
    fields: 'tau',
    numbers,
    failures: JSON.stringify(failures),
  }
}

export function decodeBatch({ first, count, fields, numbers, failures }: BatchRow): Replicate[] {
  const reasons = new Map(JSON.parse(failures) as [number, string][])
  const start = fields.split(',').indexOf('tau') * count
  return Array.from({ length: count }, (_, position): Replicate => {
    const replicate = first + position
    const failure = reasons.get(replicate)
    if (failure !== undefined) return { replicate, tau: null, failure }
    return { replicate, tau: numbers.readDoubleLE((start + position) * BYTES) }
  })
}
