/** Tells an R file by its first bytes, under any of R's compressions, and unpacks it no further than the limit. */
import zlib from 'node:zlib'
import { LIMITS } from '@shared/stock/limits'
import { InputError } from '@shared/stock/messages'
import { allUnpackTooLarge, damaged, unpacksTooLarge } from './faults'
import { statedSize } from './unserialize'

const HEAD_BYTES = 16
/** Once this much is unpacked, it is asked how long the rest says that it is. */
const PROBE_BYTES = 2 ** 19
const PIECE_BYTES = 2 ** 16
/** A workspace's mark, or else the start of one object: its encoding and its version. */
const R_START = /^(RD[ABX][1-3]\r?\n|A\r?\n[23]\r?\n\d{6}|X\n\0\0\0[^\0]\0|B\n[^\0]\0\0\0)/

/** What the R files of one loading may still unpack to. */
export interface RAllowance {
  bytes: number
}

type Take = (piece: Uint8Array) => void

const headOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, HEAD_BYTES))

async function drain(pieces: AsyncIterable<Uint8Array>, take: Take): Promise<void> {
  for await (const piece of pieces) take(piece)
}

async function bunzip(bytes: Uint8Array, take: Take): Promise<void> {
  const { default: Bunzip } = await import('seek-bzip')
  let [at, filled] = [0, 0]
  let piece = new Uint8Array(PIECE_BYTES)
  const readByte = (): number => {
    if (at >= bytes.length) throw damaged()
    return bytes[at++]
  }
  const read = (into: Uint8Array, offset: number, length: number): number => {
    for (let count = 0; count < length; count++) into[offset + count] = readByte()
    return length
  }
  const writeByte = (byte: number): void => {
    piece[filled++] = byte
    if (filled < PIECE_BYTES) return
    take(piece)
    piece = new Uint8Array(PIECE_BYTES)
    filled = 0
  }
  Bunzip.decode({ readByte, read }, { writeByte })
  take(piece.subarray(0, filled))
}

async function unxz(bytes: Uint8Array, take: Take): Promise<void> {
  const { default: xz } = await import('xz-decompress')
  const packed = new ReadableStream<Uint8Array>({
    start(controller) {
      controller.enqueue(bytes)
      controller.close()
    },
  })
  await drain(new xz.XzReadableStream(packed), take)
}

function unzstd(bytes: Uint8Array, take: Take): Promise<void> {
  if ('createZstdDecompress' in zlib) return drain(zlib.createZstdDecompress().end(bytes), take)
  throw new InputError({
    code: 'r-compression',
    cause: 'The file is compressed with zstd, which needs Node 22.15 or later.',
    remedy: 'Save it again in R with compress = "gzip".',
  })
}

const COMPRESSIONS: { start: string; unpack: (bytes: Uint8Array, take: Take) => Promise<void> }[] = [
  {
    start: '\x1f\x8b\x08',
    unpack: (bytes, take) => drain(zlib.createGunzip({ chunkSize: PIECE_BYTES }).end(bytes), take),
  },
  { start: '\xfd7zXZ\0', unpack: unxz },
  { start: '\x28\xb5\x2f\xfd', unpack: unzstd },
  ...Array.from('123456789', (level) => ({ start: `BZh${level}1AY&SY`, unpack: bunzip })),
]

/** Whether it is an R file, or is compressed as one may be. */
export function mayBeR(bytes: Uint8Array): boolean {
  const head = headOf(bytes)
  return R_START.test(head) || COMPRESSIONS.some(({ start }) => head.startsWith(start))
}

function notR(): InputError {
  return new InputError({
    code: 'binary-file',
    cause: 'The file is compressed, but is neither an R file nor a zip archive.',
    remedy: 'Unpack it first.',
  })
}

/** Call it only if `mayBeR`. Throws an InputError. */
export async function decompress(
  bytes: Uint8Array,
  allowance: RAllowance = { bytes: Infinity },
): Promise<Uint8Array> {
  const compression = COMPRESSIONS.find(({ start }) => headOf(bytes).startsWith(start))
  if (!compression) return bytes
  if (allowance.bytes < 0) throw allUnpackTooLarge()
  const pieces: Uint8Array[] = []
  let size = 0
  const take = (piece: Uint8Array): void => {
    const before = size
    pieces.push(piece)
    size += piece.length
    if (before < HEAD_BYTES && size >= HEAD_BYTES && !R_START.test(headOf(Buffer.concat(pieces))))
      throw notR()
    const known = before < PROBE_BYTES && size >= PROBE_BYTES ? statedSize(Buffer.concat(pieces)) : size
    if (known > LIMITS.unpackedBytes) throw unpacksTooLarge()
    if ((allowance.bytes -= piece.length) < 0) throw allUnpackTooLarge()
  }
  try {
    await compression.unpack(bytes, take)
  } catch (error) {
    throw error instanceof InputError ? error : damaged()
  }
  if (size < HEAD_BYTES) throw notR()
  return Buffer.concat(pieces)
}
