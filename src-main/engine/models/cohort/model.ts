/** The cohort model of one data set. docs/cohort-model.md has its equations. */
import type { FitSeries, WarningCode, YearMortality } from '@shared/results/fit'
import { resolveCohort, type CohortChoices, type CohortSettings } from '@shared/settings/cohort'
import type { Stock } from '@shared/stock/stock'
import type { Optimisers } from '../../laplace/maximise'
import type { RandomStream } from '../../numerics/random'
import { doubtWarnings } from '../data-doubts'
import type {
  Advice,
  FitOutcome,
  Future,
  Likelihood,
  SimulableLikelihood,
  SimulableModel,
  Observation,
  Optima,
  Parameter,
  Point,
  Simplification,
  Warnings,
} from '../interface'
import type { ModelData } from './data/model-data'
import { keepIndices, labelIndex, lastDataYear, peel, withoutYear } from './data/subsets'
import { buildDesign, refuseIfTooLarge, withNewValues, yearVariable, type Design } from './design'
import { cohortTables, yearsOf } from './estimates'
import { CohortLikelihood } from './likelihood'
import { knownMortality, mortalityByYear, type KnownMortality } from './mortality'
import { allowsYearEffects, listParameters, lowestM, mapParameters, scaleIsArbitrary } from './parameters'
import { futureOf } from './plan/setup'
import { withFit } from './search/optima'
import { simulateFromFit, survivorsAt } from './simulate/from-fit'
import { cohortAdvice, cohortSimplifications } from './advice'
import { cohortWarnings } from './warnings'
import { cohortKernels } from './wasm'

export class CohortModel implements SimulableModel {
  private known?: KnownMortality

  /** `stock` is what the data were read from. Simulated data have none. */
  constructor(
    readonly design: Design,
    private readonly stock?: Stock,
  ) {}

  get settings(): CohortSettings {
    return this.design.model
  }

  get surveys(): string[] {
    return this.design.data.surveys
  }

  get observationCount(): number {
    return this.design.indices.length
  }

  get hasAges(): boolean {
    return this.stock?.catch.axis !== 'cohort'
  }

  get hasYearEffects(): boolean {
    return allowsYearEffects(this.design).includes(true)
  }

  get isLinear(): boolean {
    return !this.design.hasCatch
  }

  get scaleIsArbitrary(): boolean {
    return scaleIsArbitrary(this.design)
  }

  get level(): SimulableModel['level'] {
    return { variable: this.design.at.M, lower: lowestM(this.design) }
  }

  parameters(): Parameter[] {
    return listParameters(this.design)
  }

  observations(): Observation[] {
    const { data, indices } = this.design
    return indices.map((index) => ({ ...labelIndex(data, index), survey: index.survey }))
  }

  withFit<Result>(
    optimisers: Optimisers,
    use: (likelihood: SimulableLikelihood, optima: Optima) => Result,
  ): Result {
    return withFit(this.design, optimisers, use)
  }

  withLikelihood<Result>(use: (likelihood: SimulableLikelihood) => Result, fixed?: number[]): Result {
    const { design } = this
    refuseIfTooLarge(design)
    return cohortKernels.lend((kernel) =>
      use(new CohortLikelihood(kernel, design, mapParameters(design, { fixed }))),
    )
  }

  get mortalityAges(): FitSeries['mortalityAges'] {
    return this.knownMortality().ages
  }

  mortalityAt(point: Point, standardErrors: (number | null)[]): YearMortality[] {
    return mortalityByYear(this.design, this.knownMortality(), point, standardErrors)
  }

  seriesAt(point: Point): ReturnType<SimulableModel['seriesAt']> {
    const { design } = this
    const epsilon = Object.fromEntries(
      yearsOf(design).map((year) => [year, point[yearVariable(design, year)]]),
    )
    return { epsilon, ...cohortTables(design, point) }
  }

  warnings(outcome: FitOutcome): Warnings {
    return { ...doubtWarnings(this.stock), ...cohortWarnings(this.design, outcome) }
  }

  advice(): Advice {
    return cohortAdvice(this.design)
  }

  simplifications(warnings: WarningCode[]): Simplification[] {
    return cohortSimplifications(this.design, warnings)
  }

  withSettings(changes: CohortChoices): SimulableModel {
    const { data, model } = this.design
    return new CohortModel(
      buildDesign(data, resolveCohort({ ...model, ...changes }, data.mortalityIsKnown)),
      this.stock,
    )
  }

  withoutSurvey(survey: number): SimulableModel | null {
    return this.of(keepIndices(this.design.data, (index) => index.survey !== survey))
  }

  withoutYear(year: number): SimulableModel | null {
    return this.of(withoutYear(this.design.data, year))
  }

  upToYear(year: number): SimulableModel | null {
    return this.of(peel(this.design.data, year))
  }

  lastDataYear(): number {
    return lastDataYear(this.design.data)
  }

  simulatorOf(fitted: Point): (random: RandomStream) => SimulableModel {
    const { design, stock } = this
    const survivors = survivorsAt(design, fitted)
    return (random) =>
      new CohortModel(withNewValues(design, simulateFromFit(design, fitted, survivors, random)), stock)
  }

  futureOf({ map }: Likelihood, fitted: Point, survey?: string): Future {
    return futureOf(this.design, map, fitted, { hasAges: this.hasAges, survey })
  }

  private of(data: ModelData): SimulableModel | null {
    return data.indices.length === 0 ? null : new CohortModel(buildDesign(data, this.settings), this.stock)
  }

  private knownMortality(): KnownMortality {
    return (this.known ??= knownMortality(this.design, this.stock?.mortality ?? null, this.hasAges))
  }
}
