import type { FittedIndex } from '@shared/results/fit'
import { BOUNDS } from '@shared/settings/parameters'
import { mean } from '@shared/statistics'
import { LoadedGraph } from '../../laplace/graph/loaded-graph'
import { simulateGraph } from '../../laplace/graph/simulator'
import type { GraphKernel } from '../../laplace/graph/wasm'
import type { LaplaceProblem, ParameterMap } from '../../laplace/problem'
import { PIN } from '../../laplace/seeded-likelihood'
import type { RandomStream } from '../../numerics/random'
import type { AssessmentLikelihood, AssessmentResiduals } from '../assessment'
import type { Point } from '../interface'
import type { Design, ModelledObservation } from './design'
import { residualsAt } from './residuals'
import { StateSpaceHints } from './search/hints'
import { settleStates } from './search/optima'
import { scatter, startOf } from './search/start'

function mapParameters({ graph, parameters }: Design): ParameterMap {
  const free = parameters.filter(({ isFixed }) => !isFixed)
  const slotOf = new Array<number>(graph.variableCount).fill(-1)
  free.forEach(({ variable }, slot) => (slotOf[variable] = slot))
  return {
    slotOf,
    variableOf: free.map(({ variable }) => variable),
    integrated: free.map(() => false),
    lower: free.map(({ lower }) => lower),
    upper: free.map(({ upper }) => upper),
  }
}

/** Past this, a year in twenty would have over twenty times the usual mortality. */
const MAX_TAU_PER_MORTALITY = 2

export class StateSpaceLikelihood extends LoadedGraph implements AssessmentLikelihood {
  readonly map: ParameterMap
  readonly hints: StateSpaceHints
  /** -1 if mortality has no deviations. */
  readonly tauVariable: number
  readonly curvature?: LaplaceProblem['curvature']

  constructor(
    kernel: GraphKernel,
    readonly design: Design,
  ) {
    super(kernel, design.graph)
    this.map = mapParameters(design)
    this.hints = new StateSpaceHints(design, this.firstColumns, this.map.variableOf.length)
    this.tauVariable = design.parameters.find(({ parameter }) => parameter === 'tau')?.variable ?? -1
    for (const { variable, isFixed } of design.parameters) if (isFixed) this.seedDamping[variable] = PIN
    if (!design.takesShortCuts) return
    const spreads = this.map.variableOf.map((variable) => this.hints.spreadOf(variable))
    this.curvature = (exact) => this.curvatureIn(this.map.variableOf, spreads, exact)
  }

  tauAt(point: Point): number {
    return this.tauVariable < 0 ? 0 : Math.sqrt(point[this.tauVariable])
  }

  withTau(point: Point, tau: number): Point {
    if (this.tauVariable < 0) return point
    const moved = point.with(this.tauVariable, tau * tau)
    const shrinkage = Math.min((tau * tau) / point[this.tauVariable], 1)
    for (const { index } of this.design.mortality.deviations.flat()) moved[index] *= shrinkage
    return moved
  }

  /** Evaluates every node there. */
  moveTo(point: Point): void {
    this.values.set(point)
    this.kernel.evaluateJoint()
  }

  meanMortalityAt(point: Point): number {
    const { reported, graph } = this.design
    this.moveTo(point)
    return mean(reported.map(({ mortality }) => this.nodeValues[graph.reported[mortality]]))
  }

  largestTauAt(point: Point): number {
    return MAX_TAU_PER_MORTALITY * this.meanMortalityAt(this.withTau(point, BOUNDS.tau))
  }

  /** The catch is among them. */
  fittedAt(point: Point): FittedIndex[] {
    this.moveTo(point)
    return this.design.fleets.flatMap(({ observations, yearEffects }) => {
      // A year effect is ω² times the sum of the year's weighted residuals.
      const effects = new Map<number, number>()
      const variance = yearEffects ? point[yearEffects.index] : 0
      for (const { year, residual } of observations)
        effects.set(year, (effects.get(year) ?? 0) + variance * this.nodeAdjoints[residual.index])
      return observations.map(({ fleet, year, age, value, residual, logSigma }) => {
        const excess = this.nodeValues[residual.index] - (effects.get(year) ?? 0)
        const sigma = Math.exp(point[logSigma.index])
        return {
          survey: fleet,
          year,
          age,
          cohort: year - age,
          observed: value,
          fitted: value * Math.exp(excess),
          residual: -excess / sigma,
        }
      })
    })
  }

  effectiveYears(): number {
    return this.kernel.pinnedDown(...this.design.mortality.covariances)
  }

  /** F, the recruits and the first year stay as fitted, since fresh random walks would give absurd stocks. */
  simulatorOf(): (truth: Point, random: RandomStream) => Point {
    return (truth, random) => simulateGraph(this, truth, random)
  }

  restoreObservations(): void {
    this.offsets.set(this.graph.offset)
  }

  /** The value that the kernel now holds, which a simulation may have put there. */
  observed({ value, residual: { index } }: ModelledObservation): number {
    return value * Math.exp(this.graph.offset[index] - this.offsets[index])
  }

  residualsAt(mode: Point, random: RandomStream): AssessmentResiduals | null {
    return residualsAt(this, mode, random)
  }

  scatteredStart(centre: Point, random: RandomStream, reach: number): Point {
    return scatter(this.design, centre, random, reach)
  }

  firstStart(): Point {
    return settleStates(this, startOf(this.design, this))
  }
}
