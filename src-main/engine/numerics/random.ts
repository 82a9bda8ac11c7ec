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
  private spareNormal: number | null = null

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
    this.spareNormal = null
    if (spare !== null) return spare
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
