import { extent } from '@shared/numbers'
import { CATCH } from '@shared/settings/state-space/structure'
import { add, subtract, times, type Covariance, type Node, type Sum } from '../../../laplace/graph/builder'
import { weighedNumbers, type Context, type FleetLayout, type Year } from './context'
import { FleetErrors } from './errors'

export interface ObservationEquation {
  /** Among its fleet's observations. */
  position: number
  /** The log of the prediction. A design takes that of the value from it. */
  residual: Node
  logSigma: Node
  logQ?: Node
}

type Observation = FleetLayout['observations'][number] & Pick<ObservationEquation, 'position'>

const isChosen = (setting: boolean | string[], name: string): boolean =>
  typeof setting === 'boolean' ? setting : setting.includes(name)

/** The density of one fleet's observations, and its drift. */
export class FleetEquations {
  readonly observations: ObservationEquation[] = []
  /** ηv by year. It is 0 until the year of the first observation, and is not needed after the last. */
  readonly drift = new Map<number, Node>()
  /** ω², if it has year effects. */
  readonly yearEffects?: Node
  readonly firstYear: number
  private readonly lastYear: number
  private readonly byYear: Map<number, Observation[]>
  private readonly errors: FleetErrors
  private readonly driftStep?: Covariance

  constructor(
    private readonly context: Context,
    private readonly fleet: FleetLayout,
  ) {
    const { graph, parameters, settings } = context
    const { name, observations } = fleet
    this.byYear = Map.groupBy(
      observations.map((one, position) => ({ ...one, position })).sort((a, b) => a.age - b.age),
      ({ year }) => year,
    )
    ;[this.firstYear, this.lastYear] = extent([...this.byYear.keys()])
    // Fixing a variance above 0 switches it on, and fixing it at 0 switches it off.
    const has = (parameter: 'omega' | 'eta', isSet: boolean): boolean => {
      const fixed = parameters.fixedValue({ parameter, name })
      return fixed === undefined ? isSet : fixed > 0
    }
    const seesSeveralAges = this.byYear.size < observations.length
    if (
      seesSeveralAges &&
      has('omega', name === CATCH ? settings.catchYearEffects : isChosen(settings.yearEffects, name))
    )
      this.yearEffects = parameters.get({ parameter: 'omega', name })
    this.errors = new FleetErrors(context, fleet, this.yearEffects)
    if (
      this.byYear.size > 1 &&
      has('eta', name === CATCH ? settings.catchDrift : isChosen(settings.drift, name))
    )
      this.driftStep = graph.covariance(1, () => parameters.get({ parameter: 'eta', name }))
  }

  addDrift(year: number): void {
    const { graph } = this.context
    if (!this.driftStep || year <= this.firstYear || year > this.lastYear) return
    const state = graph.state()
    this.drift.set(year, state)
    graph.process([state], [this.drift.get(year - 1) ?? 0], this.driftStep)
  }

  observe(stock: Year): void {
    const { graph, parameters, data } = this.context
    const { name, qGroups, powerGroups } = this.fleet
    const seen = this.byYear.get(data.years[stock.t]) ?? []
    for (const block of this.errors.areIndependent
      ? seen.map((one) => [one])
      : seen.length > 0
        ? [seen]
        : []) {
      const own = (parameter: 'q' | 'power', age: number): Node | undefined => {
        const group = (parameter === 'q' ? qGroups : powerGroups)[age - data.ages[0]]
        return group === null
          ? undefined
          : parameters.get({ parameter, name, ...(this.fleet.hasAges && { at: age }) }, group)
      }
      const residuals = block.map((one) => {
        const logPower = own('power', one.age)
        const predicted = graph.product(logPower ? graph.exp(logPower) : 1, this.logAbundance(stock, one))
        return add(predicted, own('q', one.age) ?? 0, this.drift.get(one.year) ?? 0)
      })
      graph
        .observed(
          residuals,
          this.errors.covarianceOf(
            block.map(({ age }) => age),
            block[0].errorScale,
          ),
        )
        .forEach((residual, row) => {
          const { age, position } = block[row]
          this.observations.push({
            position,
            residual,
            logSigma: this.errors.logSigma(age),
            logQ: own('q', age),
          })
        })
    }
  }

  /** The log of what an observation measures, before its power, catchability and drift. */
  private logAbundance(stock: Year, { year, age, timing }: Observation): Sum {
    const { graph, parameters, data } = this.context
    const { name, hasAges, plusGroup, ages, measures } = this.fleet
    const { t, logN, logF, F, Z } = stock
    const a = age - data.ages[0]
    const weighed = (weights: number[]): Node =>
      graph.log(weighedNumbers(graph, stock, weights, (other) => times(timing, Z[other])))
    if (name === CATCH) {
      const group = data.structure.catchScaling.find((one) => one.year === year)?.groups[a] ?? null
      const logScale =
        group === null ? 0 : parameters.get({ parameter: 'catchScale', at: year, withAge: age }, group)
      return subtract(add(logN[a], logF[a] ?? 0, graph.logMeanExp(Z[a])), logScale)
    }
    if (hasAges) {
      const isSum = plusGroup && age === ages[1] && a < logN.length - 1
      return isSum
        ? weighed(data.ages.map((other) => Number(other >= age)))
        : subtract(logN[a], times(timing, Z[a]))
    }
    if (measures === 'ssb') return graph.log(stock.ssb ?? 0)
    if (measures !== 'fishable-biomass')
      return weighed(
        data.ages.map((_, other) => (measures === 'total-biomass' ? (data.stockWeight?.[t][other] ?? 0) : 1)),
      )
    const weights = logF.map((state, other) => (state ? (data.catchWeight?.[t][other] ?? 0) : 0))
    const caught = weighedNumbers(graph, stock, weights, (other) =>
      subtract(times(0.5, Z[other]), logF[other] ?? 0),
    )
    return subtract(graph.log(caught), graph.log(add(...F)))
  }
}
