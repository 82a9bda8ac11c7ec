import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64'
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus'

/** The 32-bit finaliser of MurmurHash3: a bijection that spreads every input bit over the output. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b)
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35)
  return word ^ (word >>> 16)
}

/** Random numbers that depend on a seed and a stream number alone, whoever draws them and in whatever order. */
export class RandomStream {
  private readonly generator: ReturnType<typeof xoroshiro128plusFromState>
  /** NaN if there is none: a field that is always a number needs no box. */
  private spareNormal = NaN

  constructor(seed: number, stream: number) {
    const key = [seed % 2 ** 32, Math.floor(seed / 2 ** 32), stream]
    const state = [1, 2, 3, 4].map((lane) =>
      key.reduce((hash, word) => scramble((hash ^ word) + Math.imul(lane, 0x9e3779b9)), scramble(lane)),
    )
    this.generator = xoroshiro128plusFromState(state)
  }

  /** On [0, 1). */
  uniform(): number {
    return uniformFloat64(this.generator)
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.spareNormal
    this.spareNormal = NaN
    if (!Number.isNaN(spare)) return spare
    for (;;) {
      const x = 2 * this.uniform() - 1
      const y = 2 * this.uniform() - 1
      const radiusSquared = x * x + y * y
      if (radiusSquared >= 1 || radiusSquared === 0) continue
      const scale = Math.sqrt((-2 * Math.log(radiusSquared)) / radiusSquared)
      this.spareNormal = y * scale
      return x * scale
    }
  }
}

/**
 * The stream numbers of each use. Uses that can share a seed have ranges that do not meet. A study's replicates
 * and its calibrations rest on these, so moving one would change the numbers of studies that are half done.
 */
export const STREAMS = {
  studyData: { seed: 'study', first: 0, count: 2 ** 24 },
  studyFaults: { seed: 'study', first: 2 ** 24, count: 2 ** 24 },
  studyNullData: { seed: 'study', first: 2 * 2 ** 24, count: 2 ** 24 },
  studyNullFaults: { seed: 'study', first: 3 * 2 ** 24, count: 2 ** 24 },
  /** Each gives the seed of one replicate's calibration. */
  studyCalibrationSeed: { seed: 'study', first: 4 * 2 ** 24, count: 2 ** 24 },
  plan: { seed: 'fit', first: 0, count: 2 ** 30 },
  calibrationSlope: { seed: 'fit', first: 2 ** 30, count: 2 ** 30 },
  calibrationScore: { seed: 'fit', first: 2 ** 31, count: 2 ** 30 },
  restarts: { seed: 'fit', first: 3 * 2 ** 30, count: 1 },
  laplaceError: { seed: 'fit', first: 3 * 2 ** 30 + 1, count: 1 },
  selfTest: { seed: 'fit', first: 3 * 2 ** 30 + 2, count: 2 ** 24 },
  processResiduals: { seed: 'fit', first: 3 * 2 ** 30 + 2 + 2 ** 24, count: 1 },
  stateSpaceRestarts: { seed: 'fit', first: 3 * 2 ** 30 + 3 + 2 ** 24, count: 2 ** 10 },
  calibrationResampling: { seed: 'fit', first: 2 ** 32 - 1, count: 1 },
} as const

export function streamFor(seed: number, use: keyof typeof STREAMS, index = 0): RandomStream {
  const { first, count } = STREAMS[use]
  if (index >= count) throw new RangeError(`There is no stream ${index} for ${use}.`)
  return new RandomStream(seed, first + index)
}
