/** What a family of models offers to inference, studies and plans. They import it through model.ts. */
import type { Ending } from '@shared/results/checks'
import type { Estimate } from '@shared/results/estimates'
import type { FitSeries, FittedIndex, StockSeries, WarningCode, YearMortality } from '@shared/results/fit'
import type { FutureFacts } from '@shared/runs/plan/schema'
import type { CohortSettings } from '@shared/settings/cohort'
import type { ModelChoices, ModelSettings } from '@shared/settings/model'
import type { ParameterKey } from '@shared/settings/parameters'
import type { AgeTable, Stock } from '@shared/stock/stock'
import type { LocalOptimum, Optimisers } from '../laplace/maximise'
import type { LaplaceProblem } from '../laplace/problem'
import type { RandomStream } from '../numerics/random'

/** A value for each of a model's variables: its random effects, and its parameters on their search scales. */
export type Point = Float64Array

/** An entry of the table of parameters, in one model of one data set. */
export interface Parameter extends ParameterKey {
  variable: number
  /** By the user. */
  isFixed: boolean
  /** On the search scale, with whatever the data add to the table's. */
  lower: number
}

export interface Observation {
  /** A position in the model's `surveys`. */
  survey: number
  year: number
  age: number
  cohort: number
}

/** By observation, in units of σ. */
export interface Residuals {
  plain: number[]
  /** With the survey's year effect left in, since year effects would absorb a drift in catchability. */
  withYearEffects: number[]
}

/** The ways in which a likelihood can rise without a maximum. A fit that ends in one is degenerate. */
export type Degeneracy = Extract<Ending, 'survey-fitted-exactly' | 'cohorts-ran-off'>

export interface Optima {
  best: LocalOptimum
  /** The best with τ held at its bound. */
  atBound: LocalOptimum
  /** Set if the two may share the variation out so differently that a refit from one misses the other. */
  boundIsApart?: boolean
  /** Lower ones off the bound, which the profile must also follow. */
  rivals?: LocalOptimum[]
  /** A higher one that describes no possible stock. */
  improper?: LocalOptimum
  /** Where a search rose higher but found no optimum, as on a spike of the Laplace approximation. */
  spike?: LocalOptimum
}

/** A model in its kernel. It is lent for the length of a call, and must not be kept. */
export interface Likelihood extends LaplaceProblem {
  /** The variable that holds τ². */
  readonly tauVariable: number
  tauAt(point: Point): number
  /** The same point but for τ, moved so that the inner search starts near its mode. */
  withTau(point: Point, tau: number): Point
  /** A search over τ gives up past this. */
  largestTauAt(point: Point): number
  meanMortalityAt(point: Point): number
  fittedAt(point: Point): FittedIndex[]
  /** A model whose likelihood is bounded has none. */
  degeneracyAt?(point: Point): Degeneracy | undefined
  /** Where a fit's first full search starts. */
  firstStart(): Point

  /** After a gradient: how many years' worth of deviations the data pin down. It scales the score for τ². */
  effectiveYears(): number
  /**
   * Simulates the stock of `fitted` with the parameters of `truth`, and puts the new observations in place of
   * the real ones. Gives the point that made them. The draws are the same whatever the parameters.
   */
  simulatorOf(fitted: Point): (truth: Point, random: RandomStream) => Point
  restoreObservations(): void
}

/** What the cohort model's checks need besides. */
export interface SimulableLikelihood extends Likelihood {
  degeneracyAt(point: Point): Degeneracy | undefined
  residualsAt(point: Point): Residuals

  /** A point that owes nothing to any fit: the model fitted with no random effects. */
  startWithoutRandomEffects(): Point
  /** A random start. A `reach` below 1 keeps it nearer to `centre`. */
  scatteredStart(centre: Point, random: RandomStream, reach: number): Point
}

export type ModelSeries = Pick<FitSeries, 'epsilon' | 'numbers' | 'fishingMortality'> & Partial<StockSeries>

export type Warnings = Partial<Record<WarningCode, string | false>>

/** What a model's own warnings may look at. */
export interface FitOutcome extends FitSeries {
  point: Point
  estimates: Estimate[]
}

/** What to try in each trouble that any model can have, as whole sentences. */
export interface Advice {
  /** The likelihood cannot be evaluated at any start. */
  infeasible: string
  notConverged: string
  /** For refits to simulated data, if the model knows a likely cause. */
  refitsFail?: string
  notIdentified: string
  higherPeak: string
  profileFails: string
}

/** Settings that may save a void fit. */
export interface Simplification {
  /** In the imperative, without a capital. */
  words: string
  apply: (choices: ModelChoices) => ModelChoices
  /** It is never tried together with another that has this set. */
  isAlternative?: boolean
}

export interface CatchBreaks {
  /** The few years in which a fit's reported share moves most. */
  likelyYears(point: Point): number[]
  /** The same model, with one estimated scale for the catches of that year and all later ones. */
  withBreak(year: number): Model
}

/** A family's equations, with their settings and one data set. */
export interface Model {
  readonly settings: ModelSettings
  readonly observationCount: number
  /** Whether a fit is to be compared with the same model without year effects. */
  readonly hasYearEffects: boolean
  /** In the table's order. A value that the surveys share is listed once. */
  parameters(): Parameter[]

  /** Fits from the model's own start, looking for every optimum. Throws an InputError if it is too large. */
  withFit<Result>(optimisers: Optimisers, use: (likelihood: Likelihood, optima: Optima) => Result): Result
  /** Without fitting. */
  withLikelihood<Result>(use: (likelihood: Likelihood) => Result): Result

  readonly mortalityAges: FitSeries['mortalityAges']
  /** `standardErrors` are of the likelihood's reported values. */
  mortalityAt(point: Point, standardErrors: (number | null)[]): YearMortality[]
  seriesAt(point: Point, standardErrors: (number | null)[]): ModelSeries
  warnings(outcome: FitOutcome): Warnings
  advice(): Advice
  /** The mildest come first. */
  simplifications(warnings: WarningCode[]): Simplification[]
  /** What a plan needs to simulate this fit's future. `survey` names the one that added surveys copy. */
  futureOf(likelihood: Likelihood, fitted: Point, survey?: string): Future

  /** Only for a model that lets the reported share of the catch change. */
  readonly catchBreaks?: CatchBreaks

  /** The same data, with these settings changed. */
  withSettings(changes: ModelChoices): Model
}

/** One that can also simulate itself, and be fitted to parts of its data. */
export interface SimulableModel extends Model {
  readonly settings: CohortSettings
  readonly surveys: string[]
  /** False if the data are labelled by cohort alone. */
  readonly hasAges: boolean
  /** Whether the Laplace approximation is exact. */
  readonly isLinear: boolean
  readonly scaleIsArbitrary: boolean
  /** The variable that sets the level of mortality. It exists even where it is not estimated. */
  readonly level: Pick<Parameter, 'variable' | 'lower'>
  observations(): Observation[]

  withFit<Result>(
    optimisers: Optimisers,
    use: (likelihood: SimulableLikelihood, optima: Optima) => Result,
  ): Result
  /** The `fixed` variables keep whatever value a search starts them at. */
  withLikelihood<Result>(use: (likelihood: SimulableLikelihood) => Result, fixed?: number[]): Result
  seriesAt(point: Point): ModelSeries
  withSettings(changes: ModelChoices): SimulableModel
  /** Each of these is null if it leaves no observation. */
  withoutSurvey(survey: number): SimulableModel | null
  /** Without the year's observations, and with its mortality set free of τ. */
  withoutYear(year: number): SimulableModel | null
  /** The data as they stood after that year. */
  upToYear(year: number): SimulableModel | null
  lastDataYear(): number
  /** The same model of new data, simulated from a fit with fresh random effects. */
  simulatorOf(fitted: Point): (random: RandomStream) => SimulableModel
}

/** One simulated data set of a study. */
export interface DataSet<Choices = ModelChoices> {
  /** Why no model can be fitted to it, if so. */
  flaw: () => string | null
  /** `engineVersion` makes it fit as an earlier engine did. */
  modelOf: (choices: Choices, engineVersion?: number) => Model
  /** Throws an InputError if the model cannot apply to these data, or would be too large. */
  check: (choices: Choices) => void
  /** As a stock of its own, which any family can fit. */
  toStock: (name: string, axis: AgeTable['axis']) => Stock
}

/** A fit as the source of a study: plain JSON that can go to a cluster and outlast its run. A family adds its own. */
export interface FitSnapshot {
  axis: AgeTable['axis']
  /** The run's model, as a study should fit it. */
  choices: ModelChoices
  fitted: { tau: number }
}

/** The stream of faults is made only if the truth has any. */
export type Generator<Data = DataSet> = (data: RandomStream, faults: () => RandomStream) => Data

/** What a plan does beyond today's data. */
export interface Effort {
  years: number
  surveys: number
  /** The multiple of today's σ and ω. */
  cv: number
}

/** One data set of a plan. Its random numbers are the same whatever the effort and τ. */
export interface PlanDraw {
  effort: Effort
  tau: number
  /** Each part of the data set has a stream of its own, so that a longer or larger one extends a smaller. */
  streamOf: (part: number) => RandomStream
}

/** Plain data, from which a worker simulates a plan's data sets. A family adds its own. */
export interface PlanSetup {
  model: ModelChoices
  /** If the model sets a limit to the τ that is worth trying. */
  largestTau?: number
}

export interface Future {
  setup: PlanSetup
  facts: Omit<FutureFacts, 'fittedAt'>
}

export interface ReplicateSimulator {
  /** Gives the model's full settings. Throws an InputError if it cannot apply to these draws, or is too large. */
  check(largest: PlanDraw[]): ModelSettings
  /** Simulates a data set, and lends it with a point to refit it from. Null if it has no observation. */
  withReplicate<Result>(draw: PlanDraw, use: (likelihood: Likelihood, start: Point) => Result): Result | null
}
