import type { Exit } from '../driver'
import type { Insight, Search } from '../method'
import { stopIfRunaway, type DirectSearchSetup } from './generating-set'
import { axes, largest, type Rows } from '../matrices'

const MAX_DOUBLINGS = 30

/** O'Leary's pattern search: a line search along each of n + 1 directions that span the space positively. */
export class PatternSearch implements Search {
  x: Float64Array
  value: number
  /** The search directions, each as long as its first trial step. */
  private directions: Rows

  constructor(private readonly setup: DirectSearchSetup) {
    const { start, firstSteps, objective } = setup
    const n = start.length
    const unitDirections = [...axes(n), new Float64Array(n).fill(-1 / Math.sqrt(n))]
    this.directions = unitDirections.map((v) => v.map((entry, i) => entry * firstSteps[i]))
    this.x = start.slice()
    this.value = objective(this.x)
  }

  step(): Exit | null {
    const best = this.directions.map((v) => this.searchAlong(v)).reduce((a, b) => (b.value < a.value ? b : a))
    if (best.value < this.value) {
      stopIfRunaway(best.x)
      this.x = best.x
      this.value = best.value
      return null
    }
    this.directions = this.directions.map((v) => v.map((entry) => entry / 2))
    return this.directions.every((v) => largest(v) < this.setup.stepTolerance) ? 'converged' : null
  }

  inspect(): Insight {
    return { basis: this.directions }
  }

  /** Doubles the step for as long as the value falls. */
  private searchAlong(direction: Float64Array): { x: Float64Array; value: number } {
    let best = { x: this.x, value: this.value }
    for (let k = 0; k < MAX_DOUBLINGS; k++) {
      const x = this.x.map((entry, i) => entry + 2 ** k * direction[i])
      const value = this.setup.objective(x)
      if (!(value < best.value)) break
      best = { x, value }
    }
    return best
  }
}
