/** Replicates are stored a batch to a row, at eight bytes for each number of each. */
import { ScenarioTally, type TallyState } from '@main/engine/study/summary'
import type { Replicate, ReplicateDetails } from '@shared/runs/study/schema'
import type { Truth } from '@shared/settings/study'

/** Consecutive replicates. */
export interface ReplicateRange {
  first: number
  count: number
}

export interface BatchRow extends ReplicateRange {
  fields: string
  numbers: Uint8Array
  failures: string
}

/**
 * Consecutive replicates of one series, with a row and a tally for each estimator. Workers make the tallies, to
 * spare the main thread.
 */
export interface Batch {
  series: number
  rows: BatchRow[]
  tallies: TallyState[]
}

type Field = 'tau' | keyof ReplicateDetails
type Numbers = Partial<Record<Field, number | null>>

const FIELDS: Field[] = ['tau', 'likelihoodRatio', 'pValue', 'covered', 'unidentified', 'seconds']
const BYTES = Float64Array.BYTES_PER_ELEMENT

/**
 * Packs replicates as one column of doubles for each field, with NaN for no value. A field that no replicate has is
 * left out.
 */
function encodeRow(replicates: Replicate[]): BatchRow {
  const count = replicates.length
  const all: Numbers[] = replicates
  const fields = FIELDS.filter((field) => all.some((one) => one[field] !== undefined))
  const view = new DataView(new ArrayBuffer(fields.length * count * BYTES))
  fields.forEach((field, column) =>
    all.forEach((one, position) =>
      view.setFloat64((column * count + position) * BYTES, one[field] ?? NaN, true),
    ),
  )
  const failures = replicates.flatMap((one) => (one.tau === null ? [[one.replicate, one.failure]] : []))
  return {
    first: replicates[0].replicate,
    count,
    fields: fields.join(','),
    numbers: new Uint8Array(view.buffer),
    failures: JSON.stringify(failures),
  }
}

export function decodeRow({ first, count, fields, numbers, failures }: BatchRow): Replicate[] {
  const reasons = new Map(JSON.parse(failures) as [number, string][])
  const view = new DataView(numbers.buffer, numbers.byteOffset, numbers.length)
  const names = fields.split(',') as Field[]
  return Array.from({ length: count }, (_, position): Replicate => {
    const replicate = first + position
    const failure = reasons.get(replicate)
    if (failure !== undefined) return { replicate, tau: null, failure }
    const estimate: Replicate = { replicate, tau: NaN }
    names.forEach((field, column) => {
      const value = view.getFloat64((column * count + position) * BYTES, true)
      if (!Number.isNaN(value)) estimate[field] = value
    })
    return estimate
  })
}

/** `results` holds one list of replicates for each estimator. */
export function packBatch(series: number, truth: Truth, results: Replicate[][]): Batch {
  const tallies = results.map((replicates, estimator) => {
    const tally = ScenarioTally.empty(truth)
    replicates.forEach((one, position) => tally.add(one, estimator > 0 ? results[0][position].tau : null))
    return tally.save()
  })
  return { series, rows: results.map(encodeRow), tallies }
}
