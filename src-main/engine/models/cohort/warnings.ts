/** What an analyst must be told about a fit of the cohort model in particular. */
import { distinct, listedBriefly, significant } from '@shared/numbers'
import { MAX_FISHING_MORTALITY } from '@shared/results/plausibility'
import { quoted } from '@shared/settings/option-text'
import { BOUNDS } from '@shared/settings/parameters'
import { median } from '@shared/statistics'
import type { FitOutcome, Warnings } from '../interface'
import type { Design } from './design'
import { allowsYearEffects, scaleIsArbitrary, scaleIsGiven } from './parameters'
import { sizesHaveRunOff } from './points'

/** A typical F below this is the catch ceasing to matter, as a cohort 10,000 times the largest catch is. */
const MIN_FISHING_MORTALITY = 1e-4
/** Simulated year effects of 0.2 hid a τ of 0.1; below this they matter little. */
const LARGE_OMEGA = 0.15

function sigmaAtBound({ model }: Design, { estimates }: FitOutcome): string | false {
  const exact = estimates.flatMap(({ parameter, status, name = '' }) =>
    parameter === 'sigma' && status === 'at-bound' ? name : [],
  )
  if (exact.length === 0) return false
  return model.sigma === 'common'
    ? `σ is at its bound of ${BOUNDS.sigma}: the surveys are fitted exactly, so the fit is not identified. It needs more indices or fewer parameters.`
    : `σ is at its bound of ${BOUNDS.sigma} for ${listedBriefly(exact.map(quoted))}: the model fits ${exact.length > 1 ? 'those surveys' : 'that survey'} exactly, so the fit is not identified. Try one σ for all surveys, or fix that σ.`
}

function largeYearEffects({ estimates }: FitOutcome): string | false {
  const tau = estimates.find(({ parameter, status }) => parameter === 'tau' && status !== 'fixed')
  const large = estimates.flatMap(({ parameter, value, name = '' }) =>
    tau && parameter === 'omega' && value > Math.max(LARGE_OMEGA, tau.value) ? name : [],
  )
  return (
    large.length > 0 &&
    `The year effects (ω) of ${listedBriefly(large.map(quoted))} are larger than the fitted τ. Beside them it is biased low, and its profile interval often misses the true value: rely on the calibrated interval.`
  )
}

function highFishingMortality({ model }: Design, { fishingMortality }: FitOutcome): string | false {
  const cells = fishingMortality.filter(({ value }) => value > MAX_FISHING_MORTALITY)
  if (cells.length === 0) return false
  const top = cells.reduce((highest, cell) => (cell.value > highest.value ? cell : highest))
  const cohorts = distinct(cells.map(({ cohort }) => cohort))
  const tie = model.catchability === 'age' ? ', or tie q across the older ages' : ''
  return `Fishing mortality is above ${MAX_FISHING_MORTALITY} for ${cohorts.length > 1 ? 'cohorts' : 'cohort'} ${listedBriefly(cohorts)}, and reaches ${significant(top.value, 2)} in ${top.year}. Few fisheries take over 95% of an age in a year, so those numbers are likely too low. Check the catches and indices there${tie}.`
}

function negativeMortality({ mortality }: FitOutcome): string | false {
  const years = mortality.filter(({ negative }) => negative).map(({ year }) => year)
  return (
    years.length > 0 &&
    `At the fitted τ, natural mortality (known + M + ε) comes out below 0 at some ages in ${listedBriefly(years)}. That cannot be death: look for migration, or a change in the surveys or the catch reports.`
  )
}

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
    'sigma-at-bound': sigmaAtBound(design, outcome),
    'large-year-effects': largeYearEffects(outcome),
    'high-fishing-mortality': highFishingMortality(design, outcome),
    'negative-mortality': negativeMortality(outcome),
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
