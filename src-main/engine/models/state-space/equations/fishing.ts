import { distinct } from '@shared/numbers'
import { add, subtract, times, type Covariance, type Node, type Sum } from '../../../laplace/graph/builder'
import { powersOf, type Context, type Year } from './context'

/** log F of each group of ages: a random walk whose steps are correlated between groups. */
export class FishingMortality {
  private readonly groups: number[]
  private readonly steps: Covariance[]
  private before?: Node[]

  constructor(private readonly context: Context) {
    const { graph, parameters, data } = context
    const { fGroups, fSdGroups, fCorrelation } = data.structure
    this.groups = distinct(fGroups.filter((group) => group !== null))
    const variances = this.groups.map((group) => {
      const ages = data.ages.filter((_, a) => fGroups[a] === group)
      const shared = fSdGroups[fGroups.indexOf(group)] ?? undefined
      return ages.map((at) => parameters.get({ parameter: 'sdF', at }, shared))[0]
    })
    const count = variances.length
    if (fCorrelation === 'none' || count === 1) {
      this.steps = variances.map((variance) => graph.covariance(1, () => variance))
      return
    }
    const rho = parameters.get({ parameter: 'rhoF' })
    const powers = powersOf(graph, rho, count)
    const logVariances = variances.map((variance) => graph.log(variance))
    const entry = (row: number, column: number): Sum => {
      const scale =
        variances[row] === variances[column]
          ? variances[row]
          : graph.exp(times(0.5, add(logVariances[row], logVariances[column])))
      return graph.product(scale, powers[fCorrelation === 'ar1' ? row - column : Math.min(row - column, 1)])
    }
    this.steps = [graph.covariance(count, entry)]
  }

  nextYear(): Pick<Year, 'logF' | 'F'> {
    const { graph, data } = this.context
    const { groups, steps, before } = this
    const states = groups.map(() => graph.state())
    this.before = states
    if (before) {
      const residuals = states.map((state, k) => subtract(state, before[k]))
      for (const covariance of steps) graph.normal(residuals.splice(0, covariance.size), covariance)
    }
    const rates = states.map((state) => graph.exp(state))
    const positions = data.structure.fGroups.map((group) => (group === null ? -1 : groups.indexOf(group)))
    return {
      logF: positions.map((k) => (k < 0 ? null : states[k])),
      F: positions.map((k) => (k < 0 ? 0 : rates[k])),
    }
  }
}
