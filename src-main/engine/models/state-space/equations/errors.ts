import { range } from '@shared/numbers'
import { add, times, type Covariance, type Node, type Sum } from '../../../laplace/graph/builder'
import type { Context, FleetLayout } from './context'

/** The covariance of one fleet's errors in a year, σᵢσⱼRᵢⱼ + ω². Years with the same ages share one. */
export class FleetErrors {
  private readonly covariances = new Map<string, Covariance>()
  private readonly structure: FleetLayout['errors']
  private readonly unstructured?: (older: number, younger: number) => Sum

  /** `yearEffects` is ω², if the fleet has it. */
  constructor(
    private readonly context: Context,
    private readonly fleet: FleetLayout,
    private readonly yearEffects?: Node,
  ) {
    const hasNoDistance = fleet.errors === 'ar' && fleet.distanceGroups.every((group) => group === null)
    this.structure = hasNoDistance ? 'independent' : fleet.errors
    if (this.structure === 'unstructured') this.unstructured = this.anyCorrelation()
  }

  get areIndependent(): boolean {
    return this.structure === 'independent' && !this.yearEffects
  }

  logSigma(age: number): Node {
    const { name, sigmaGroups } = this.fleet
    return this.context.parameters.get(
      { parameter: 'sigma', name, at: age },
      sigmaGroups[age - this.context.data.ages[0]] ?? undefined,
    )
  }

  /** `ages` ascend. `scale` multiplies σ and ω. */
  covarianceOf(ages: number[], scale = 1): Covariance {
    const { graph } = this.context
    const key = `${scale} ${ages.join()}`
    const known = this.covariances.get(key)
    if (known) return known
    const covariance = graph.covariance(ages.length, (row, column) => {
      const correlation = row === column ? 1 : this.correlation(ages[row], ages[column])
      const own =
        correlation === 0
          ? 0
          : graph.product(correlation, graph.exp(add(this.logSigma(ages[row]), this.logSigma(ages[column]))))
      const entry = this.yearEffects && own === 0 ? this.yearEffects : add(own, this.yearEffects ?? 0)
      return scale === 1 ? entry : times(scale ** 2, entry)
    })
    this.covariances.set(key, covariance)
    return covariance
  }

  private correlation(older: number, younger: number): Sum {
    const { graph, parameters, data } = this.context
    const { name, distanceGroups } = this.fleet
    if (this.structure !== 'ar') return this.unstructured?.(older, younger) ?? 0
    const distances = range(older - younger).flatMap((offset) => {
      const group = distanceGroups[younger + offset - data.ages[0]]
      return group === null
        ? []
        : [graph.exp(parameters.get({ parameter: 'distance', name, at: younger + offset }, group))]
    })
    return graph.exp(times(-Math.LN2, add(...distances)))
  }

  /** Any correlation matrix is LL' scaled to a unit diagonal, where L has ones on its diagonal and free terms below. */
  private anyCorrelation(): (older: number, younger: number) => Sum {
    const { graph, parameters } = this.context
    const { name, observations } = this.fleet
    const ages = [...new Set(observations.map(({ age }) => age))].sort((a, b) => a - b)
    const rows = ages.map((at, row): Sum[] => [
      ...ages
        .slice(0, row)
        .map((withAge) => parameters.get({ parameter: 'correlationTerm', name, at, withAge })),
      1,
    ])
    const product = (row: number, column: number): Sum =>
      add(...rows[column].map((term, k) => graph.product(term, rows[row][k])))
    const logNorms = ages.map((_, row) => graph.log(product(row, row)))
    const correlations = ages.map((_, row) =>
      range(row).map((column) =>
        graph.valueOf(
          graph.product(graph.exp(times(-0.5, add(logNorms[row], logNorms[column]))), product(row, column)),
        ),
      ),
    )
    return (older, younger) => correlations[ages.indexOf(older)][ages.indexOf(younger)]
  }
}
