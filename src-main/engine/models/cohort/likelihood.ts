import type { FittedIndex } from '@shared/results/fit'
import type { LocalOptimum, Optimisers } from '../../laplace/maximise'
import type { SearchOptions } from '../../laplace/outer-search'
import type { RandomStream } from '../../numerics/random'
import type { Degeneracy, SimulableLikelihood, Point, Residuals } from '../interface'
import { fittedIndices, meanMortality } from './estimates'
import { LoadedKernel } from './loaded-kernel'
import { degeneracyAt, tauAt, withTau } from './points'
import { climbFrom } from './search/climb'
import { takesShortCuts } from './search/short-cuts'
import { fitWithoutRandomEffects } from './search/phase-one'
import { scatteredStart, startOfPhaseTwo } from './search/start'
import { simulateIndices, survivorsAt } from './simulate/from-fit'

const MAX_TAU = 5

export class CohortLikelihood extends LoadedKernel implements SimulableLikelihood {
  get tauVariable(): number {
    return this.design.at.tauSquared
  }

  tauAt(point: Point): number {
    return tauAt(this.design, point)
  }

  withTau(point: Point, tau: number): Point {
    return withTau(this.design, point, tau)
  }

  largestTauAt(): number {
    return MAX_TAU
  }

  ownSearch(start: Point, optimisers: Optimisers, options?: SearchOptions): LocalOptimum | null {
    return takesShortCuts(this.design, optimisers) ? climbFrom(this, start, optimisers, options) : null
  }

  effectiveYears(): number {
    return this.kernel.effectiveYears()
  }

  degeneracyAt(point: Point): Degeneracy | undefined {
    return degeneracyAt(this.design, point)
  }

  meanMortalityAt(point: Point): number {
    return meanMortality(this.design, point)
  }

  fittedAt(point: Point): FittedIndex[] {
    this.values.set(point)
    this.kernel.evaluateJoint()
    return fittedIndices(this.design, point, this.residuals)
  }

  residualsAt(point: Point): Residuals {
    const { indices, at } = this.design
    return {
      plain: this.fittedAt(point).map(({ residual }) => residual),
      withYearEffects: indices.map(
        ({ survey }, o) => -this.residuals[o] / Math.exp(point[at.logSigma + survey]),
      ),
    }
  }

  startWithoutRandomEffects(): Point {
    return fitWithoutRandomEffects(this)
  }

  firstStart(): Point {
    return startOfPhaseTwo(this.design, fitWithoutRandomEffects(this))
  }

  scatteredStart(centre: Point, random: RandomStream, reach: number): Point {
    return scatteredStart(this, centre, random, reach)
  }

  simulatorOf(fitted: Point): (truth: Point, random: RandomStream) => Point {
    const survivors = survivorsAt(this.design, fitted)
    return (truth, random) => {
      const simulated = simulateIndices(this.design, truth, survivors, random)
      this.logIndices.set(simulated.logIndices)
      return simulated.truth
    }
  }

  restoreObservations(): void {
    this.logIndices.set(this.design.surveys.logIndex)
  }
}
