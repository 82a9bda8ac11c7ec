/** What an analyst must be told about a state-space fit. */
import { distinct, listed, listedBriefly, significant } from '@shared/numbers'
import { MAX_FISHING_MORTALITY } from '@shared/results/plausibility'
import { describeRuns, parameterInWords } from '@shared/settings/option-text'
import { BOUNDS } from '@shared/settings/parameters'
import type { FitOutcome, Warnings } from '../interface'
import type { Design } from './design'
import { WIDE_PRIOR_SD } from './equations/equations'

/** A level this many times the assumed one, or a fraction as small, changes what the stock's size means. */
const NOTABLE_LEVEL = 2

export function stateSpaceWarnings(
  { data, settings, unseenAges }: Design,
  { estimates, fishingMortality, mortality }: FitOutcome,
): Warnings {
  const { file, ignored } = settings.structure
  const exact = estimates.filter(({ parameter, status }) => parameter === 'sigma' && status === 'at-bound')
  const level =
    estimates.find(({ parameter, status }) => parameter === 'mLevel' && status === 'estimated')?.value ?? 1
  const overfished = fishingMortality.filter(({ value }) => value > MAX_FISHING_MORTALITY)
  const negativeYears = mortality.filter(({ negative }) => negative).map(({ year }) => year)
  return {
    'unsupported-ignored':
      !!ignored?.length &&
      `This fit goes on without ${listed(ignored)}, which ${file ?? 'its configuration'} asks for and Taufit cannot fit. Its numbers will differ from SAM's.`,
    // The process errors keep this model's likelihood bounded, so a σ at its bound does not void the fit.
    'fitted-exactly':
      exact.length > 0 &&
      `The model follows some observations exactly: ${listedBriefly(exact.map((one) => parameterInWords(one, false)))} ${exact.length > 1 ? 'are' : 'is'} at the bound of ${BOUNDS.sigma}. Their noise has gone into the stock or its F, whose bands are then too narrow. Let those ages share a σ with others, or fix it.`,
    'level-differs':
      Math.abs(Math.log(level)) > Math.log(NOTABLE_LEVEL) &&
      `Natural mortality comes out at ${significant(level, 2)} times the assumed. The stock's size and F follow that level, so they are not those of the accepted assessment: compare with the assessment alone.`,
    'high-fishing-mortality':
      overfished.length > 0 &&
      `Fishing mortality is above ${MAX_FISHING_MORTALITY} at age ${describeRuns(distinct(overfished.map(({ age }) => age)))} in ${describeRuns(distinct(overfished.map(({ year }) => year)))}. Few fisheries take over 95% of an age in a year. Check the catches and indices there, or let the older ages share an F.`,
    'negative-mortality':
      negativeYears.length > 0 &&
      `At the fitted τ, natural mortality comes out below 0 at some ages in ${listedBriefly(negativeYears)}. That cannot be death: let mortality vary in proportion instead.`,
    'unseen-cohort':
      unseenAges.length > 0 &&
      `The fish of age ${describeRuns(unseenAges)} in ${data.years[0]} are never observed by themselves, so their number has a wide prior (SD ${WIDE_PRIOR_SD} on the log scale). Do not rely on that number. SAM cannot fit such data as they stand.`,
  }
}
