import { CATCH } from '@shared/settings/state-space/structure'
import { add, subtract, times, type Covariance, type Node, type Sum } from '../../../laplace/graph/builder'
import { weighedNumbers, type Context, type Year } from './context'
import { FishingMortality } from './fishing'
import { NaturalMortality } from './mortality'

/** The stock's numbers, year by year. Only the first year's have no density of their own. */
export class Population {
  readonly years: Year[] = []
  readonly mortality: NaturalMortality
  private readonly fishing: FishingMortality
  private readonly errors: Covariance[]

  constructor(private readonly context: Context) {
    const { graph, parameters, data } = context
    this.mortality = new NaturalMortality(context)
    this.fishing = new FishingMortality(context)
    this.errors = data.ages.map((at, a) => {
      const variance = parameters.get({ parameter: 'sdN', at }, data.structure.nSdGroups[a] ?? undefined)
      return graph.covariance(1, () => variance)
    })
  }

  nextYear(): Year {
    const { graph, data } = this.context
    const before = this.years.at(-1)
    const logN = data.ages.map(() => graph.state())
    if (before)
      for (let a = 1; a < logN.length; a++) graph.link(logN[a], this.survivors(before, a), this.errors[a])
    const { logF, F } = this.fishing.nextYear()
    const M = this.mortality.nextYear()
    const year: Year = { t: this.years.length, logN, logF, F, M, Z: F.map((rate, a) => add(rate, M[a])) }
    if (data.whyNoSsb === undefined) year.ssb = this.spawners(year)
    this.years.push(year)
    if (before) graph.normal([subtract(logN[0], this.recruits(year.t))], this.errors[0])
    return year
  }

  /** The log of the number that reaches age `a`. The plus group also keeps its own survivors. */
  private survivors({ logN, Z }: Year, a: number): Sum {
    const { graph, data } = this.context
    const from = (age: number): Sum => subtract(logN[age], Z[age])
    const isPlusGroup = a === logN.length - 1 && data.structure.fleets[CATCH].plusGroup
    return isPlusGroup ? graph.logSumExp([from(a - 1), from(a)]) : from(a - 1)
  }

  private spawners(year: Year): Node {
    const { graph, data } = this.context
    const { t, F, M } = year
    const weights = data.ages.map((_, a) => (data.stockWeight?.[t][a] ?? 0) * (data.maturity?.[t][a] ?? 0))
    const deaths = (a: number): Sum =>
      add(times(data.fBeforeSpawning?.[t][a] ?? 0, F[a]), times(data.mBeforeSpawning?.[t][a] ?? 0, M[a]))
    return graph.valueOf(weighedNumbers(graph, year, weights, deaths))
  }

  /** The expected log of year t's recruits. */
  private recruits(t: number): Sum {
    const { graph, parameters, data } = this.context
    const { recruitment, recruitmentBreaks } = data.structure
    if (recruitment === 'random-walk') return this.years[t - 1].logN[0]
    if (recruitment === 'mean') {
      const period = recruitmentBreaks.filter((end) => data.years[t] > end).length
      return parameters.get({ parameter: 'meanRecruits', at: data.years[t] }, period)
    }
    const { ssb = 0 } = this.years[Math.max(t - Math.max(data.ages[0], 0), 0)]
    const crowding = graph.product(graph.exp(parameters.get({ parameter: 'recruitCrowding' })), ssb)
    const uncrowded = add(parameters.get({ parameter: 'recruitSlope' }), graph.log(ssb))
    return subtract(uncrowded, recruitment === 'ricker' ? crowding : graph.log(add(1, crowding)))
  }
}
