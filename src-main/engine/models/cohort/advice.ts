/** What to try when a fit of the cohort model goes wrong. */
import { extent } from '@shared/numbers'
import type { WarningCode } from '@shared/results/fit'
import type { CohortChoices } from '@shared/settings/cohort'
import type { Advice, Simplification } from '../interface'
import type { Design } from './design'
import { fixedVariables } from './parameters'

/** The value that assessments assume when they know no better. */
const CUSTOMARY_M = 0.2

function adviceIfInfeasible(design: Design): string {
  if (fixedVariables(design).size > 0) {
    return 'Check the fixed values: a β must suit the units of its covariate, and an initial size must cover the catches of its cohort.'
  }
  return design.model.likelihood === 'reml'
    ? 'REML needs every q, β and M to be identified: give a known natural mortality, use one q for each survey, or use ML.'
    : 'Check the size of the catches, indices and natural mortality, or anchor cohorts at their survivors.'
}

export function cohortAdvice(design: Design): Advice {
  return {
    infeasible: adviceIfInfeasible(design),
    notConverged: 'Try the default optimisers, a known natural mortality or a simpler model.',
    ...(design.model.anchor === 'initial' &&
      design.hasCatch && {
        refitsFail:
          'Anchor cohorts at their survivors: run forward, one that is all but fished out is hard to fit.',
      }),
    notIdentified:
      'Fix that parameter, give a known natural mortality, tie q across older ages, or add survey data.',
    higherPeak:
      'Try a simpler model, such as one with q tied across the older ages, which may have a single peak.',
    profileFails: 'Try a simpler model, or rely on the calibrated interval.',
  }
}

/** None touches a value that the user has fixed. */
export function cohortSimplifications(
  { model, data, catchabilities }: Design,
  warnings: WarningCode[],
): Simplification[] {
  const set = (words: string, change: CohortChoices, isAlternative = false): Simplification => ({
    words,
    isAlternative,
    apply: (choices) => ({ ...(choices as CohortChoices), ...change }),
  })
  const [youngest, oldest] = extent(catchabilities.map(({ age }) => age ?? 0))
  const middle = Math.ceil((youngest + oldest) / 2)
  const hasFreeQ = model.catchability === 'age' && model.tieQFrom === undefined && !model.fix?.q
  return [
    warnings.includes('sigma-at-bound') &&
      model.sigma === 'survey' &&
      model.fix?.sigma === undefined &&
      data.surveys.length > 1 &&
      set('use one σ for all surveys', { sigma: 'common' }),
    model.ar1 && model.fix?.rho === undefined && set('turn AR(1) off', { ar1: false }),
    model.estimateM &&
      (data.mortalityIsKnown
        ? set('keep to the known mortality', { estimateM: false })
        : set(`fix M at the customary ${CUSTOMARY_M}`, {
            estimateM: false,
            fix: { ...model.fix, M: CUSTOMARY_M },
          })),
    hasFreeQ && middle < oldest && set(`tie q from age ${middle}`, { tieQFrom: middle }, true),
    hasFreeQ && set('use one q for each survey', { catchability: 'survey' }, true),
  ].filter((one) => one !== false)
}
