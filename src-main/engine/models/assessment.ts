/** What the checks need of a model that assesses a stock. They import it through model.ts. */
import type { ConsequenceFits } from '@shared/results/consequences'
import type { StockSeries } from '@shared/results/fit'
import type { Model, ModelSeries, Point } from './interface'

export interface AssessmentModel extends Model {
  /** The catch, and then the surveys that have an observation. */
  readonly fleets: string[]
  readonly years: number[]
  seriesAt(point: Point, standardErrors?: (number | null)[]): ModelSeries & StockSeries
  /** What a forecast takes as known. */
  forecastInputs(): Omit<ConsequenceFits, 'peels' | 'models'>
  /** The data as they stood this many years earlier. Null if that leaves no catch or no survey. */
  peeled(years: number): AssessmentModel | null
  /** Null if it is the only one. */
  withoutSurvey(name: string): AssessmentModel | null
  /** A start that takes all it can from a point of the model that this is a part of. */
  startFrom(point: Point): Point
}
