import { addScaled, dot, scaled } from '../vectors'
import type { SecantPair } from './gradient-search'
import { inverseScale } from './updates'

const MEMORY = 10

/** The newest secant pairs that have positive curvature, oldest first. */
export class SecantHistory {
  readonly pairs: SecantPair[] = []
  /** The multiple of I that the updates start from. */
  scale = 1

  constructor(
    private readonly memory = MEMORY,
    private readonly isScaled = true,
  ) {}

  add(pair: SecantPair | null): void {
    if (!pair || !(dot(pair.s, pair.y) > 0)) return
    if (this.pairs.push(pair) > this.memory) this.pairs.shift()
    if (this.isScaled) this.scale = inverseScale(pair)
  }

  /**
   * Multiplies `vector` by the inverse Hessian estimate H, by the two-loop recursion. `middle` multiplies by the
   * initial matrix H₀.
   */
  applyBfgs(vector: Float64Array, middle = (q: Float64Array) => scaled(this.scale, q)): Float64Array {
    const { pairs } = this
    const curvatures = pairs.map(({ s, y }) => dot(s, y))
    const weights: number[] = []
    const q = vector.slice()
    for (let k = pairs.length - 1; k >= 0; k--) {
      weights[k] = dot(pairs[k].s, q) / curvatures[k]
      addScaled(q, -weights[k], pairs[k].y)
    }
    const r = middle(q)
    pairs.forEach(({ s, y }, k) => addScaled(r, weights[k] - dot(y, r) / curvatures[k], s))
    return r
  }
}
