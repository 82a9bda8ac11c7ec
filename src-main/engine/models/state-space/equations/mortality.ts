import { mean } from '@shared/statistics'
import { add, subtract, times, type Covariance, type Node, type Sum } from '../../../laplace/graph/builder'
import { powersOf, type Context } from './context'

/** Natural mortality, and its deviations ε = τu. They are kept as ε so that τ², like the others, is a variance. */
export class NaturalMortality {
  /** The positions of the ages at which it varies. */
  readonly varying: number[]
  /** m̄ */
  readonly meanKnown: number
  /** By year: its deviations, of which there are none, one, or one for each varying age. */
  readonly deviations: Node[][] = []
  private readonly level: Sum
  private readonly logLevel: Sum
  /** 1 / (L m̄) */
  private readonly perUnit: Sum
  private readonly count: number
  private readonly rho?: Node
  private readonly first?: Covariance
  private readonly innovation?: Covariance

  constructor(private readonly context: Context) {
    const { graph, parameters, data, settings } = context
    const [from, to] = settings.varyingAges
    this.varying = [...data.ages.keys()].filter((a) => data.ages[a] >= from && data.ages[a] <= to)
    this.meanKnown = mean(data.mortality.flatMap((row) => this.varying.map((a) => row[a])))
    const hasLevel = settings.estimateM || settings.fix?.mLevel !== undefined
    this.logLevel = hasLevel ? parameters.get({ parameter: 'mLevel' }) : 0
    this.level = hasLevel ? graph.exp(this.logLevel) : 1
    this.perUnit = hasLevel
      ? graph.exp(subtract(-Math.log(this.meanKnown), this.logLevel))
      : 1 / this.meanKnown
    if (settings.estimateM && settings.mPriorSd > 0)
      graph.normal(
        [this.logLevel],
        graph.covariance(1, () => settings.mPriorSd ** 2),
      )

    this.count = settings.deviations === 'none' ? 0 : settings.byAge ? this.varying.length : 1
    if (this.count === 0) return
    const tauSquared = parameters.get({ parameter: 'tau' })
    const byDistance =
      this.count > 1 ? powersOf(graph, parameters.get({ parameter: 'rhoAge' }), this.count) : [1]
    const covarianceOf = (variance: Node): Covariance =>
      graph.covariance(this.count, (row, column) => graph.product(variance, byDistance[row - column]))
    this.first = this.innovation = covarianceOf(tauSquared)
    if (!settings.ar1) return
    this.rho = parameters.get({ parameter: 'rho' })
    this.innovation = covarianceOf(
      graph.valueOf(graph.product(tauSquared, subtract(1, graph.product(this.rho, this.rho)))),
    )
  }

  /** The first and last of the deviations' covariances. */
  get covariances(): [number, number] {
    return [this.first?.index ?? 0, this.innovation?.index ?? -1]
  }

  /** Adds the next year's deviations, a stationary AR(1), and gives that year's mortality by age. */
  nextYear(): Sum[] {
    const { graph, parameters, data, settings } = this.context
    const { rho, first, innovation, varying } = this
    const t = this.deviations.length
    const before = this.deviations.at(-1)
    const epsilon = Array.from({ length: this.count }, () => graph.state())
    this.deviations.push(epsilon)
    if (first && innovation) {
      const means = epsilon.map((_, row) => (before && rho ? graph.product(rho, before[row]) : 0))
      graph.process(epsilon, means, before ? innovation : first)
    }

    const effects = add(
      ...data.covariates.map(({ name, values }) =>
        times(values[t], parameters.get({ parameter: 'beta', name })),
      ),
    )
    const changes = epsilon.length > 0 ? epsilon.map((one) => add(effects, one)) : [effects]
    const isAdditive = settings.deviations === 'additive'
    const multiples = isAdditive
      ? []
      : changes.map((change) => graph.exp(add(this.logLevel, graph.product(this.perUnit, change))))
    return data.mortality[t].map((known, a) => {
      if (!varying.includes(a)) return times(known, this.level)
      const row = Math.min(a - varying[0], changes.length - 1)
      return isAdditive ? add(times(known, this.level), changes[row]) : times(known, multiples[row])
    })
  }
}
