import { decompress } from '@main/formats/r/decompress'
import { unserialize } from '@main/formats/r/unserialize'
import { LIMITS } from '@shared/stock/limits'
import fc from 'fast-check'
import zlib from 'node:zlib'
import { expect, test } from 'vitest'
import { rFile } from './r-support'
import { CATCH_VALUES, load, stockOf, valuesOf } from './support'

const RUNS = Number(process.env.FUZZ_RUNS ?? 60)
const [LIST, DOUBLE, NULL] = [19, 14, 254]

/** An .rds file of version 2 that holds these integers. */
function rds(words) {
  const bytes = Buffer.alloc(14 + 4 * words.length, 'X\n')
  ;[2, 0x40200, 0x20300, ...words].forEach((word, at) => bytes.writeInt32BE(word, 2 + 4 * at))
  return bytes
}

const refusalOf = async (bytes) =>
  (await load({ 'stock.rds': bytes })).problems.map(({ code, cause }) => `${code} ${cause}`).join()

test('a file is refused past its limits, before the rest is unpacked', async () => {
  expect(await refusalOf(rFile('bomb-bzip2.rds'))).toMatch(/r-file-too-large .* 100 MB/)
  // Only its start is there, so unpacking it all would find it damaged.
  const start = Buffer.concat([rds([DOUBLE, 2 ** 30]), Buffer.alloc(2 ** 20)])
  expect(await refusalOf(zlib.gzipSync(start).subarray(0, -8))).toMatch(/r-file-too-large .* 100 MB/)
  const nested = (depth) => rds([...Array(depth).fill([LIST, 1]).flat(), NULL])
  expect(unserialize(nested(LIMITS.rNesting - 1)).value.type).toBe('list')
  expect(await refusalOf(nested(LIMITS.rNesting))).toMatch(/r-file-too-large .* 1000 deep/)
})

test('files that share an allowance stop when it is spent', async () => {
  const file = rFile('gzip-3.RData')
  const allowance = { bytes: 1.5 * (await decompress(file)).length }
  await decompress(file, allowance)
  await expect(decompress(file, allowance)).rejects.toMatchObject({ problems: [{ code: 'files-too-large' }] })
})

test('many small vectors are stopped as they unpack', async () => {
  const count = LIMITS.unpackedBytes / 2 ** 20 + 1
  const vector = zlib.gzipSync(Buffer.concat([rds([DOUBLE, 2 ** 17]).subarray(14), Buffer.alloc(2 ** 20)]))
  const file = Buffer.concat([zlib.gzipSync(rds([LIST, count])), ...Array(count).fill(vector)])
  expect(await refusalOf(file)).toMatch(/r-file-too-large .* 100 MB/)
})

test('a length that the bytes cannot hold, an old version and other compressed files are named', async () => {
  for (const words of [
    [LIST, 2 ** 31 - 1],
    [DOUBLE, -1, 1000, 0],
    [DOUBLE, -5],
  ])
    expect(await refusalOf(rds(words))).toContain('damaged-r-file')
  expect(await refusalOf('RDA1\n1001\n1 2 3\n')).toContain('version 1')
  expect(await refusalOf(zlib.gzipSync('year,1,2\n1990,3,4\n1991,5,6\n'))).toContain('neither an R file')
})

test.runIf('zstdCompressSync' in zlib)('zstd is read', async () => {
  const stock = await stockOf({ 'stock.RData': zlib.zstdCompressSync(rFile('plain.RData')) })
  expect(valuesOf(stock.catch)).toEqual(CATCH_VALUES)
})

test.for(['gzip-3.RData', 'bzip2.RData', 'xz.RData', 'plain.RData', 'ascii.RData'])(
  '%s is refused wherever it is cut',
  async (name) => {
    const bytes = rFile(name)
    for (const share of [0.05, 0.3, 0.7, 0.999])
      expect(await refusalOf(bytes.subarray(0, share * bytes.length)), String(share)).toContain(
        'damaged-r-file',
      )
  },
)

const UNPACKED = [
  'flr.RData',
  'flr-odd.RData',
  'read-ices.RData',
  'latin1.RData',
  'sam-fleets.rds',
  'sam-conf.rds',
  'fleet-array.RData',
]
const WORDS = [
  0,
  1,
  2,
  3,
  -1,
  13,
  14,
  16,
  19,
  21,
  238,
  244,
  254,
  255,
  0x1ff,
  0x20e,
  0x402,
  2 ** 31 - 1,
  -(2 ** 31),
  0x7ff00000,
]

test.for(['plain.RData', 'ascii.RData', 'native.rds', 'bzip2.RData', 'xz.RData', ...UNPACKED])(
  'no damage to %s makes the reader throw',
  { timeout: 600_000 },
  async (name) => {
    const original = UNPACKED.includes(name) ? zlib.gunzipSync(rFile(name)) : rFile(name)
    const change = fc.tuple(
      fc.noBias(fc.integer({ min: 5, max: original.length - 5 })),
      fc.oneof(
        fc.nat(255).map((byte) => [byte]),
        fc.constantFrom(...WORDS).map((word) => [24, 16, 8, 0].map((shift) => (word >> shift) & 255)),
      ),
    )
    await fc.assert(
      fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 3 }), async (changes) => {
        const bytes = Buffer.from(original)
        for (const [at, values] of changes) bytes.set(values, at)
        const { stock, problems } = await load({ [name]: bytes })
        expect(stock === null).toBe(problems.length > 0)
      }),
      { seed: 14, numRuns: /bzip2|xz/.test(name) ? Math.ceil(RUNS / 6) : RUNS },
    )
  },
)
