/** The stock with each survey left out: whether the surveys tell one story. */
import { fixed, percent } from '@shared/numbers'
import { TREND_WORDS, type StateSpaceChecks, type StockTrends } from '@shared/results/checks'
import type { AssessmentModel, Point } from '../../../models/model'
import { streamFor } from '../../../numerics/random'
import { chanceInWords, chanceOf, isRare } from '../chance'
import { failureNote, finding, highest } from '../context'
import {
  NO_TRENDS,
  refitPart,
  ROUGH_GAIN,
  trendsAt,
  type AssessmentContext,
  type SimulatedFit,
} from './refit'

/** A smaller change in the last year matters too little for a caution. */
const NOTABLE_CHANGE = Math.log(1.2)
/** A change by a larger factor calls for caution, even if sound stocks with so few data show it too. */
const GROSS_FACTOR = 10

type Check = StateSpaceChecks['stockWithoutSurvey']
type Refit = Check['refits'][number]

interface Change {
  omitted: string
  trend: 'ssb' | 'meanF'
  logRatio: number
}

function refitWithout(model: AssessmentModel, fitted: Point, omitted: string, gainTolerance?: number): Refit {
  const refit = refitPart(model.withoutSurvey(omitted), fitted, gainTolerance)
  const { ssb, meanF, recruits } = refit ?? NO_TRENDS
  return { omitted, ending: refit ? 'peak' : 'failed', ssb, meanF, recruits }
}

/** In the last year. Null if every refit failed. */
function largestChange(whole: StockTrends, refits: Refit[]): Change | null {
  const changes = refits.flatMap((refit) =>
    (['ssb', 'meanF'] as const).flatMap((trend) => {
      const [own, all] = [refit[trend].at(-1), whole[trend].at(-1)]
      return own && all
        ? { omitted: refit.omitted, trend, logRatio: Math.log(own.estimate / all.estimate) }
        : []
    }),
  )
  return changes.length > 0 ? highest(changes, ({ logRatio }) => Math.abs(logRatio)) : null
}

export function checkStockWithoutSurveys(context: AssessmentContext, simulatedFits: SimulatedFit[]): Check {
  const { model, best, team, seed } = context
  const surveys = model.fleets.slice(1).map(({ name }) => name)
  if (surveys.length === 1)
    return { ...finding('skipped', 'There is one survey, and no other to compare it with.'), refits: [] }
  const refits = team.map(surveys.length, (k) => refitWithout(model, best.values, surveys[k]))
  const failures = failureNote(refits.filter(({ ending }) => ending === 'failed').length, refits.length)
  const change = largestChange(trendsAt(model, best.values), refits)
  if (!change) return { ...finding('skipped', 'No survey can be spared.', failures), refits }

  const { omitted, trend, logRatio } = change
  const subject = `Without "${omitted}", ${TREND_WORDS[trend]} in ${model.years[model.years.length - 1]} is`
  if (Math.abs(logRatio) > Math.log(GROSS_FACTOR)) {
    const reading = `${subject} over ${GROSS_FACTOR} times ${logRatio > 0 ? 'higher' : 'lower'}: the other data contradict that survey, or cannot fix the size of the stock.`
    return { ...finding('caution', reading, failures), refits }
  }
  const moved =
    logRatio > Math.LN2
      ? `${fixed(Math.exp(logRatio), 1)} times as high`
      : `${percent(Math.abs(Math.expm1(logRatio)))} ${logRatio > 0 ? 'higher' : 'lower'}`
  const stated = `${subject} ${moved}`
  if (Math.abs(logRatio) <= NOTABLE_CHANGE)
    return { ...finding('pass', `${stated}, and no survey matters more.`, failures), refits }
  const chance = chanceOf(context, Math.abs(logRatio), (position) => {
    const fit = simulatedFits.at(position)
    if (!fit) return null
    const { model: simulated } = model.simulated(best.values, streamFor(seed, 'selfTest', fit.replicate))
    const others = surveys.map((name) => refitWithout(simulated, fit.values, name, ROUGH_GAIN))
    const largest = largestChange(trendsAt(simulated, fit.values), others)
    return largest && Math.abs(largest.logRatio)
  })
  const status = isRare(chance) ? 'caution' : 'pass'
  return { ...finding(status, `${stated}.`, chanceInWords(chance), failures), refits, chance }
}
