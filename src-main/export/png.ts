import { crc32 } from 'node:zlib'

/** The signature and the IHDR chunk. */
const HEADER_BYTES = 33
const INCHES_PER_METRE = 1 / 0.0254

/** Adds the pHYs chunk, from which programs take a picture's printed size. */
export function withResolution(png: Uint8Array, dotsPerInch: number): Uint8Array {
  const chunk = Buffer.alloc(21)
  chunk.writeUInt32BE(9, 0)
  chunk.write('pHYs', 4)
  for (const axis of [8, 12]) chunk.writeUInt32BE(Math.round(dotsPerInch * INCHES_PER_METRE), axis)
  // The unit is the metre.
  chunk.writeUInt8(1, 16)
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17)
  return Buffer.concat([png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)])
}
