/** What the checks need of a model that assesses a stock. They import it through model.ts. */
import type { ConsequenceFits } from '@shared/results/consequences'
import type { ProcessResidual } from '@shared/results/checks'
import type { StockSeries } from '@shared/results/fit'
import type { OneStep } from '../laplace/graph/one-step'
import type { Optimisers } from '../laplace/maximise'
import type { RandomStream } from '../numerics/random'
import type { Likelihood, Model, ModelSeries, Observation, Optima, Point } from './interface'

export interface AssessmentResiduals {
  /** By observation. */
  oneStep: OneStep[]
  process: ProcessResidual[]
}

export interface AssessmentLikelihood extends Likelihood {
  /** The process residuals are those of one random draw. Null if the point is infeasible. */
  residualsAt(mode: Point, random: RandomStream): AssessmentResiduals | null
  /** A random start. A `reach` below 1 keeps it nearer to `centre`. */
  scatteredStart(centre: Point, random: RandomStream, reach: number): Point
}

export interface AssessmentModel extends Model {
  /** The catch, and then the surveys that have an observation. The catch's `number` is 1, and the files' surveys follow. */
  readonly fleets: { name: string; number: number; hasAges: boolean }[]
  readonly years: number[]
  /** Their `survey` is a position in `fleets`. */
  observations(): Observation[]

  withFit<Result>(
    optimisers: Optimisers,
    use: (likelihood: AssessmentLikelihood, optima: Optima) => Result,
  ): Result
  withLikelihood<Result>(use: (likelihood: AssessmentLikelihood) => Result): Result
  seriesAt(point: Point, standardErrors?: (number | null)[]): ModelSeries & StockSeries
  /** What a forecast takes as known. */
  forecastInputs(): Omit<ConsequenceFits, 'peels' | 'models'>

  /** The data as they stood this many years earlier. Null if that leaves no catch or no survey. */
  peeled(years: number): AssessmentModel | null
  /** Null if it is the only one. */
  withoutSurvey(name: string): AssessmentModel | null
  /** A start that takes all it can from a point of the model that this is a part of. */
  startFrom(point: Point): Point
  /**
   * The same model of new data, and the point that made them. F, the recruits and the first year are drawn given the
   * real data, so they are as rough as the model takes them to be; all else is drawn afresh.
   */
  simulated(fitted: Point, random: RandomStream): { model: AssessmentModel; truth: Point }
}
