/** Whether each new year revises the stock the same way. */
import { TREND_WORDS, TRENDS, type StateSpaceChecks, type StockRetrospective } from '@shared/results/checks'
import { streamFor } from '../../../numerics/random'
import { judgeRevisions, type Revision } from '../retrospective'
import { retrospectiveAt } from './peels'
import { ROUGH_GAIN, type AssessmentContext, type SimulatedFit } from './refit'

/** Recruits are too uncertain in their first year for the usual limits to apply. */
function revisionsOf({ mohnsRho }: StockRetrospective): Revision[] {
  return TRENDS.flatMap((trend) => {
    const rho = mohnsRho[trend]
    return rho === null ? [] : { name: TREND_WORDS[trend], rho, isJudged: trend !== 'recruits' }
  })
}

export function checkRetrospective(
  context: AssessmentContext,
  peelCount: number,
  refits: SimulatedFit[],
): Pick<StateSpaceChecks, 'retrospective' | 'mohnsRho'> {
  const { model, best, team, seed } = context
  const found = retrospectiveAt(model, best.values, peelCount, { team })
  const { peels, mohnsRho } = found
  const judged = judgeRevisions(context, {
    revisions: revisionsOf(found),
    tried: peels.length,
    used: peels.filter(({ ending }) => ending === 'peak').length,
    simulate(position) {
      const refit = refits.at(position)
      if (!refit) return []
      const { model: simulated } = model.simulated(best.values, streamFor(seed, 'selfTest', refit.replicate))
      return revisionsOf(retrospectiveAt(simulated, refit.values, peelCount, { gainTolerance: ROUGH_GAIN }))
    },
  })
  return { retrospective: { ...judged, peels }, mohnsRho }
}
