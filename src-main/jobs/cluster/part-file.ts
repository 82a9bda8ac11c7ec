/**
 * A shard's results, in a file that is only ever appended to. Each line is a checksum, a space and JSON: first
 * the plan, then batches, then a line that marks the end. Whatever comes before a torn line is still good.
 */
import type { Batch, BatchRow } from '@main/store/batches'
import { refuseStoreFile } from '@main/store/own-files'
import type { StudyPlan } from '@main/store/studies'
import { createReadStream } from 'node:fs'
import { crc32 } from 'node:zlib'
import type { Shard } from '../replicate-ranges'
import {
  decodePlan,
  encodePlan,
  fileProblem,
  MAX_PLAN_BYTES,
  MAX_SHARDS,
  shortFingerprintOf,
} from './plan-file'

export const PART_EXTENSION = '.taufit-part'
/** Added to a part's name until it is whole. */
export const UNFINISHED = '.unfinished'

export type PartBatch = Pick<Batch, 'series' | 'rows'>
type SavedRow = Omit<BatchRow, 'numbers'> & { numbers: string }
type Line =
  { plan: unknown; shard: Shard } | { series: number; rows: SavedRow[]; seconds: number } | { end: true }

export function partName(plan: StudyPlan, { index, count }: Shard): string {
  const number = String(index).padStart(String(count).length, '0')
  return `${shortFingerprintOf(plan)}-${number}-of-${count}${PART_EXTENSION}`
}

const checksum = (json: string): string => crc32(json).toString(16).padStart(8, '0')

function lineOf(value: Line): string {
  const json = JSON.stringify(value)
  return `${checksum(json)} ${json}\n`
}

export const firstLine = (plan: StudyPlan, shard: Shard): string => lineOf({ plan: encodePlan(plan), shard })
export const lastLine = (): string => lineOf({ end: true })

/** `seconds` is the shard's total computing time so far. */
export function batchLine({ series, rows }: PartBatch, seconds: number): string {
  const saved = rows.map((row) => ({ ...row, numbers: Buffer.from(row.numbers).toString('base64') }))
  return lineOf({ series, rows: saved, seconds })
}

/** Yields the file's lines, stopping at the first that is incomplete or fails its checksum. */
async function* validLines(file: string): AsyncGenerator<{ line: Line; bytes: number }> {
  refuseStoreFile(file)
  let rest = ''
  for await (const chunk of createReadStream(file, 'utf8') as AsyncIterable<string>) {
    const texts = chunk.split('\n')
    texts[0] = rest + texts[0]
    rest = texts.pop() ?? ''
    for (const text of texts) {
      // A copy in text mode may have added a carriage return.
      const json = text.slice(9).trimEnd()
      if (!json || text.slice(0, 8) !== checksum(json)) return
      yield { line: JSON.parse(json) as Line, bytes: Buffer.byteLength(text) + 1 }
    }
    if (rest.length > MAX_PLAN_BYTES) return
  }
}

export interface PartFile {
  file: string
  plan: StudyPlan
  shard: Shard
  seconds: number
  /** Whether it has the line that marks the end. */
  ended: boolean
  /** The length of its valid lines, without the end marker. A resumed shard cuts the file to this. */
  bytes: number
}

/** Reads a part, passing each batch to `use`. Null if even its first line is not valid. */
export async function readPart(file: string, use: (batch: PartBatch) => void): Promise<PartFile | null> {
  let part: PartFile | null = null
  try {
    for await (const { line, bytes } of validLines(file)) {
      if ('plan' in line && !part) {
        const { index, count } = line.shard
        if (!(index >= 1 && index <= count && count <= MAX_SHARDS)) return null
        part = {
          file,
          plan: decodePlan(line.plan, file),
          shard: { index, count },
          seconds: 0,
          ended: false,
          bytes,
        }
      } else if (part && 'rows' in line) {
        use({
          series: line.series,
          rows: line.rows.map((row) => ({ ...row, numbers: Buffer.from(row.numbers, 'base64') })),
        })
        part.seconds = line.seconds
        part.bytes += bytes
      } else return part && { ...part, ended: 'end' in line }
    }
  } catch (error) {
    throw fileProblem(file, 'read', error)
  }
  return part
}
