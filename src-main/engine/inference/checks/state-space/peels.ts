/** A state-space model's refits with the last years taken off, and Mohn's ρ. */
import type { StockRetrospective, Trend } from '@shared/results/checks'
import type { StateSpaceChoices } from '@shared/settings/state-space/settings'
import { mean } from '@shared/statistics'
import type { Stock } from '@shared/stock/stock'
import { DEFAULT_OPTIMISERS } from '../../../laplace/maximise'
import { assessmentModelOf, type AssessmentModel, type Point } from '../../../models/model'
import { ALONE, type Team } from '../../../team'
import { searchedOnce } from '../../searched-once'
import { MIN_YEARS_LEFT } from '../retrospective'
import { NO_TRENDS, refitPart, trendsAt } from './refit'

interface Options {
  team?: Team
  onProgress?: (fraction: number) => void
  /** Makes the refits rough, and gives up on one that fails from the whole fit. */
  gainTolerance?: number
}

/** Of a fit that is already made. There are fewer peels if so many would leave too few years. */
export function retrospectiveAt(
  model: AssessmentModel,
  fitted: Point,
  peelCount: number,
  { team = ALONE, onProgress, gainTolerance }: Options = {},
): StockRetrospective {
  const { years } = model
  const count = Math.max(Math.min(peelCount, years.length - MIN_YEARS_LEFT), 0)
  let done = 0
  const peels = team.map(
    count,
    (index): StockRetrospective['peels'][number] => {
      const lastYear = years[years.length - 2 - index]
      const refit = refitPart(model.peeled(index + 1), fitted, gainTolerance)
      return refit
        ? { lastYear, ending: 'peak', ...refit }
        : { lastYear, ending: 'failed', tau: null, ...NO_TRENDS }
    },
    () => onProgress?.(++done / count),
  )
  const whole = trendsAt(model, fitted)
  const rhoOf = (trend: Trend): number | null => {
    const ends = peels.flatMap(({ [trend]: series }) => {
      const t = series.length - 1
      return t < 0 ? [] : series[t].estimate / whole[trend][t].estimate - 1
    })
    return ends.length > 0 ? mean(ends) : null
  }
  return { peels, mohnsRho: { ssb: rhoOf('ssb'), meanF: rhoOf('meanF'), recruits: rhoOf('recruits') } }
}

/** Fits the stock, and then its peels. Throws an InputError if it cannot be fitted so. */
export function retrospectiveOf(
  stock: Stock,
  choices: StateSpaceChoices,
  peels: number,
  team: Team = ALONE,
): StockRetrospective {
  const model = assessmentModelOf(stock, choices)
  const best = searchedOnce(model, { team }).withFit(DEFAULT_OPTIMISERS, (_, optima) => optima.best)
  return retrospectiveAt(model, best.values, best.logLik === -Infinity ? 0 : peels, { team })
}
