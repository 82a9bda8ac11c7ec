/** What an analyst must be told about a fit of the cohort model in particular, and what to try instead. */
import { extent, listedBriefly, significant } from '@shared/numbers'
import type { WarningCode } from '@shared/results/fit'
import type { CohortChoices } from '@shared/settings/cohort'
import { quoted } from '@shared/settings/option-text'
import { median } from '@shared/statistics'
import type { FitOutcome, Simplification, Warnings } from '../interface'
import type { Design } from './design'
import { allowsYearEffects, fixedVariables, scaleIsArbitrary, scaleIsGiven } from './parameters'
import { sizesHaveRunOff } from './points'

/** A typical F below this is the catch ceasing to matter, as a cohort 10,000 times the largest catch is. */
const MIN_FISHING_MORTALITY = 1e-4
/** The value that assessments assume when they know no better. */
const CUSTOMARY_M = 0.2

function numbersAreUnbounded(design: Design, { point, fishingMortality }: FitOutcome): boolean {
  if (sizesHaveRunOff(design, point)) return true
  const fished = fishingMortality.map(({ value }) => value).filter((value) => value !== 0)
  return !scaleIsGiven(design) && fished.length > 0 && median(fished) < MIN_FISHING_MORTALITY
}

function missingCatchYears({ data, hasCatch }: Design, { mortality }: FitOutcome): string | false {
  const years = data.yearsWithoutCatch?.filter((year) => mortality.some((row) => row.year === year)) ?? []
  return (
    hasCatch &&
    years.length > 0 &&
    `The catch is missing or 0 at every age in ${listedBriefly(years)}. Any fish that were caught then count as natural deaths, which can inflate τ. Unless the fishery was closed, fill in the catch, or give each such year a covariate that is 1 then and 0 otherwise.`
  )
}

function yearEffectsOff(design: Design): string | false {
  const allowed = allowsYearEffects(design)
  const seeSeveralAges = design.indices
    .filter((index, o, all) => o > 0 && index.survey === all[o - 1].survey && index.year === all[o - 1].year)
    .map(({ survey }) => survey)
  const off = [...new Set(seeSeveralAges)].filter((survey) => !allowed[survey])
  const which = allowed.includes(true)
    ? ` for ${listedBriefly(off.map((survey) => quoted(design.data.surveys[survey])))}`
    : ''
  return (
    off.length > 0 &&
    design.model.fix?.tau === undefined &&
    `With no year effects (ω)${which}, a year in which a survey finds more or fewer fish of every age counts as a change in mortality, which can make τ far too large. Compare with a fit that has them.`
  )
}

function survivorsAtBound({ estimates }: FitOutcome): string | false {
  const labels = estimates.flatMap(({ parameter, status, at = 0 }) =>
    parameter === 'size' && status === 'at-bound' ? at : [],
  )
  const [cohorts, their] = labels.length > 1 ? ['cohorts', 'their'] : ['cohort', 'its']
  return (
    labels.length > 0 &&
    `The survivors of ${cohorts} ${listedBriefly(labels)} are at their bound: the model would have none left. Fishing mortality in ${their} last year is not to be believed. Check ${their} last catches and indices, or tie q across the older ages.`
  )
}

export function cohortWarnings(design: Design, outcome: FitOutcome): Warnings {
  const { model, hasCatch } = design
  const M = outcome.estimates.find(({ parameter }) => parameter === 'M')
  return {
    'numbers-unbounded':
      numbersAreUnbounded(design, outcome) &&
      'The cohorts have grown until the catch is nothing beside them, so the fit is not identified: numbers, catchability and fishing mortality mean nothing, and changes in fishing can pose as natural mortality. Check the known mortality, or set the scale by fixing one q or the size of one cohort at its value in the assessment.',
    'm-at-bound':
      M?.status === 'at-bound' &&
      `M is held at its bound of ${significant(M.value)}, where natural mortality reaches 0. The data tell little of its level; give a known natural mortality instead of estimating it.`,
    'm-estimated-with-catch':
      M?.status === 'estimated' &&
      hasCatch &&
      'M is estimated on a fished stock. Catches tell little of its level and can mislead; give a known natural mortality or fix M, and see whether τ changes.',
    'missing-catch-years': missingCatchYears(design, outcome),
    'initial-anchor-with-catch':
      model.anchor === 'initial' &&
      hasCatch &&
      'Cohorts are anchored at their initial size, as in the paper. On a fished stock that pulls τ far towards 0; anchor them at their survivors instead.',
    'year-effects-off': yearEffectsOff(design),
    'survivors-at-bound': survivorsAtBound(outcome),
    'arbitrary-scale':
      scaleIsArbitrary(design) &&
      'With no catch, only the product of catchability and numbers is known, so their scale is arbitrary. That does not affect τ. To set the scale, fix one q or the size of one cohort.',
  }
}

export function adviceIfInfeasible(design: Design): string {
  if (fixedVariables(design).size > 0) {
    return 'Check the fixed values: a β must suit the units of its covariate, and an initial size must cover the catches of its cohort.'
  }
  return design.model.likelihood === 'reml'
    ? 'REML needs every q, β and M to be identified: give a known natural mortality, use one q for each survey, or use ML.'
    : 'Check the size of the catches, indices and natural mortality, or anchor cohorts at their survivors.'
}

/** None touches a value that the user has fixed. */
export function cohortSimplifications(
  { model, data, catchabilities }: Design,
  warnings: WarningCode[],
): Simplification[] {
  const set = (words: string, change: CohortChoices, isAlternative = false): Simplification => ({
    words,
    isAlternative,
    apply: (choices) => ({ ...choices, ...change }),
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
