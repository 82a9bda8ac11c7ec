const SAMPLE = 4096

/** Reads UTF-8, UTF-16 or Windows-1252, whichever the bytes are. */
export function decodeText(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes)
  if (wide) return new TextDecoder(wide).decode(bytes)
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    // Unless it streams, Node reads this encoding as Latin-1, which has no dashes or curly quotes.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true })
  }
}

/** Detects UTF-16 by its byte-order mark, or by the zero byte beside every ASCII character. */
function wideEncoding(bytes: Uint8Array): string | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  const sample = bytes.subarray(0, SAMPLE)
  const [even, odd] = [0, 1].map((side) => sample.filter((byte, at) => byte === 0 && at % 2 === side).length)
  if (Math.max(even, odd) < sample.length / 4 || Math.min(even, odd) > sample.length / 50) return null
  return odd > even ? 'utf-16le' : 'utf-16be'
}
