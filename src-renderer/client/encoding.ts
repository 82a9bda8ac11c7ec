import type { EncodedFile } from '@shared/api'
import { decodeText as bytesToText } from '@shared/stock/decode-text'

/** Bytes are converted this many at a time, which is few enough to pass as one function's arguments. */
const CHUNK_BYTES = 0x8000

export function encodeFile(name: string, bytes: Uint8Array): EncodedFile {
  let binary = ''
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    binary += String.fromCharCode(...bytes.subarray(start, start + CHUNK_BYTES))
  }
  return { name, base64: btoa(binary) }
}

export function decodeBytes(file: EncodedFile): Uint8Array<ArrayBuffer> {
  const binary = atob(file.base64)
  return new Uint8Array(binary.length).map((_zero, index) => binary.charCodeAt(index))
}

export function textFile(name: string, text: string): EncodedFile {
  return encodeFile(name, new TextEncoder().encode(text))
}

export function decodeText(file: EncodedFile): string {
  return bytesToText(decodeBytes(file))
}
