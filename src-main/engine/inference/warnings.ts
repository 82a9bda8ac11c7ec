/** What an analyst must be told about a fit, and what to do about it. */
import type { FitResult, FitWarning, WarningCode } from '@shared/results/fit'
import { BOUNDS } from '@shared/settings/model'
import { quoted } from '@shared/settings/option-text'
import { valueFor } from '@shared/settings/options'
import { MAX_FISHING_MORTALITY, whyImpossible } from '@shared/results/plausibility'
import { faultOf, SIGNIFICANCE, textbookPValue } from '@shared/results/verdict'
import { median } from '@shared/statistics'
import { distinct, listed, significant } from '@shared/numbers'
import type { LocalOptimum } from '../laplace/maximise'
import type { Design } from '../models/cohort/design'
import { meanMortality } from '../models/cohort/estimates'
import { EXIT_REASONS } from '../models/cohort/exits'
import { lowerBound } from '../models/cohort/parameters'
import { tauOf } from '../models/cohort/search/optima'
import { allowsYearEffects, scaleIsArbitrary } from '../models/cohort/restrictions'
import { sizesHaveRunOff } from '../models/cohort/sizes'
import type { Exit } from '../optimise/driver'
import type { Uncertainty } from '../laplace/uncertainty'
import type { Profile } from './profile'

/** Past this, M's 95% interval is wider than the range of mortality across nearly all fish stocks. */
const MAX_ERROR_OF_M = 0.5
/** A typical F below this is the catch ceasing to matter, as a cohort 10,000 times the largest catch is. */
const MIN_FISHING_MORTALITY = 1e-4

/** Simulated year effects of 0.2 hid a τ of 0.1; below this they matter little. */
const LARGE_OMEGA = 0.15

/** The warnings that mean a fit is not identified. */
export const UNIDENTIFIED: WarningCode[] = ['not-identified', 'sigma-at-bound', 'numbers-unbounded']

export interface Findings {
  design: Design
  exit: Exit
  uncertainty: Uncertainty
  best: LocalOptimum
  improper?: LocalOptimum
  profile: Profile | null
  result: Pick<
    FitResult,
    | 'tau'
    | 'tauAtBound'
    | 'tauFixed'
    | 'M'
    | 'sigma'
    | 'omega'
    | 'likelihoodRatio'
    | 'mortality'
    | 'fishingMortality'
    | 'standardErrors'
    | 'withoutYearEffects'
  >
}

export function warnAbout(findings: Findings): FitWarning[] {
  return Object.entries(CHECKS).flatMap(([code, check]) => {
    const message = check(findings)
    return message ? [{ code: code as WarningCode, message }] : []
  })
}

/** Each gives its message, or false. The gravest come first. */
const CHECKS: Record<WarningCode, (findings: Findings) => string | false> = {
  'not-converged': ({ design, exit, best, uncertainty: { unsettled } }) => {
    if (exit === 'converged') return false
    const which = best.exit === 'converged' ? 'The refit with τ held at its bound' : 'The fit'
    const where = unsettled === null ? '' : `, with ${describeVariable(design, unsettled)} least settled`
    return `${which} did not converge: ${EXIT_REASONS[exit]}${where}. Do not rely on the numbers. Try the default optimisers, a known natural mortality or a simpler model.`
  },

  'not-identified': ({ design, result: { M, standardErrors }, uncertainty: { unidentified } }) => {
    if (unidentified !== null)
      return `The fit is not identified: the data cannot tell ${describeVariable(design, unidentified)} from the other parameters, so there are no standard errors. Fix that parameter, give a known natural mortality, tie q across older ages, or add survey data.`
    const error = standardErrors.M ?? 0
    return (
      error > MAX_ERROR_OF_M &&
      `The fit is not identified: the data cannot tell the level of natural mortality (M), which comes out as ${significant(M, 2)} ± ${significant(error, 2)}, and the stock's numbers follow it. Give a known natural mortality, fix M, or tie q across older ages.`
    )
  },

  'sigma-at-bound': ({ design, result }) => {
    const exact = Object.keys(result.sigma).filter(
      (name) =>
        result.sigma[name] < 1.001 * BOUNDS.sigma && valueFor(design.model.fix?.sigma, name) === undefined,
    )
    if (exact.length === 0) return false
    return design.model.sigma === 'common'
      ? `σ is at its bound of ${BOUNDS.sigma}: the surveys are fitted exactly, so the fit is not identified. It needs more indices or fewer parameters.`
      : `σ is at its bound of ${BOUNDS.sigma} for ${list(exact.map(quoted))}: the model fits ${exact.length > 1 ? 'those surveys' : 'that survey'} exactly, so the fit is not identified. Try one σ for all surveys, or fix that σ.`
  },

  'numbers-unbounded': ({ design, best, result }) =>
    (sizesHaveRunOff(design, best.values) || isFishingNegligible(design, result.fishingMortality)) &&
    'The cohorts have grown until the catch is nothing beside them, so the fit is not identified: numbers, catchability and fishing mortality mean nothing, and changes in fishing can pose as natural mortality. Check the known mortality, or set the scale by fixing one q or the size of one cohort at its value in the assessment.',

  'impossible-mortality': ({ result }) => whyImpossible(result.mortality) ?? false,

  'higher-peak': ({ profile }) =>
    !!profile?.higher &&
    `The profile found a log-likelihood higher by ${profile.higher.gain.toFixed(2)} at τ = ${profile.higher.tau.toFixed(3)}, so this fit is only a local peak and the interval is measured from it. Try a simpler model, such as one with q tied across the older ages, which may have a single peak.`,

  'improper-peak': ({ design, best, improper, profile }) => {
    if (!improper) return false
    const mean = meanMortality(design, improper.values)
    const flaw = mean < 0 ? `natural mortality averages ${mean.toFixed(2)}` : 'the fit is not identified'
    const cut =
      profile?.open?.why === 'improper'
        ? ` Refits slide towards it beyond τ = ${significant(profile.open.reached, 2)}, so the profile ends there with no upper limit.`
        : ''
    return `The log-likelihood is higher by ${(improper.logLik - best.logLik).toFixed(2)} at τ = ${tauOf(design, improper).toFixed(3)} and ρ = ${improper.values[design.at.rho].toFixed(2)}, but there ${flaw}, so that peak was passed over.${cut} A slow drift can stand in for the level of mortality, about which catches mislead. Check the known mortality and the catches, and turn AR(1) off.`
  },

  'm-at-bound': ({ design, result }) =>
    design.model.estimateM &&
    result.M <= lowerBound(design, design.at.M) &&
    `M is held at its bound of ${significant(result.M)}, where natural mortality reaches 0. The data tell little of its level; give a known natural mortality instead of estimating it.`,

  'm-estimated-with-catch': ({ design, result }) =>
    design.model.estimateM &&
    design.hasCatch &&
    result.M > lowerBound(design, design.at.M) &&
    'M is estimated on a fished stock. Catches tell little of its level and can mislead; give a known natural mortality or fix M, and see whether τ changes.',

  'missing-catch-years': ({ design: { data, hasCatch }, result }) => {
    const years =
      data.yearsWithoutCatch?.filter((year) => result.mortality.some((row) => row.year === year)) ?? []
    return (
      hasCatch &&
      years.length > 0 &&
      `The catch is missing or 0 at every age in ${list(years)}. Any fish that were caught then count as natural deaths, which can inflate τ. Unless the fishery was closed, fill in the catch, or give each such year a covariate that is 1 then and 0 otherwise.`
    )
  },

  'initial-anchor-with-catch': ({ design }) =>
    design.model.anchor === 'initial' &&
    design.hasCatch &&
    'Cohorts are anchored at their initial size, as in the paper. On a fished stock that pulls τ far towards 0; anchor them at their survivors instead.',

  'year-effects-matter': ({ result: { withoutYearEffects: without, likelihoodRatio, tau } }) =>
    without !== undefined &&
    !faultOf(without) &&
    textbookPValue(without.likelihoodRatio) <= SIGNIFICANCE &&
    (textbookPValue(likelihoodRatio) > SIGNIFICANCE || without.tau > 2 * tau) &&
    `Without survey year effects the fitted τ would be ${without.tau.toFixed(3)} rather than ${tau.toFixed(3)}. A survey that reads high or low at all ages in a year can pose as a change in mortality. Report both fits, and rely on this one unless you know that the surveys have no such years.`,

  'year-effects-off': ({ design, result }) => {
    const allowed = allowsYearEffects(design)
    const seeSeveralAges = design.indices
      .filter(
        (index, o, all) => o > 0 && index.survey === all[o - 1].survey && index.year === all[o - 1].year,
      )
      .map(({ survey }) => survey)
    const off = [...new Set(seeSeveralAges)].filter((survey) => !allowed[survey])
    const which = allowed.includes(true)
      ? ` for ${list(off.map((survey) => quoted(design.data.surveys[survey])))}`
      : ''
    return (
      off.length > 0 &&
      !result.tauFixed &&
      `With no year effects (ω)${which}, a year in which a survey finds more or fewer fish of every age counts as a change in mortality, which can make τ far too large. Compare with a fit that has them.`
    )
  },

  'large-year-effects': ({ result: { omega = {}, tau, tauFixed } }) => {
    const large = Object.keys(omega).filter((name) => omega[name] > Math.max(LARGE_OMEGA, tau))
    return (
      !tauFixed &&
      large.length > 0 &&
      `The year effects (ω) of ${list(large.map(quoted))} are larger than the fitted τ. Beside them it is biased low, and its profile interval often misses the true value: rely on the calibrated interval.`
    )
  },

  'rho-at-bound': ({ design: { at }, uncertainty: { atBound } }) =>
    atBound.has(at.rho) &&
    `The correlation between years (ρ) is at its bound of ±${BOUNDS.rho}${atBound.has(at.tauSquared) ? '; with τ at its bound too, it means nothing' : ''}. Fix ρ, or turn AR(1) off.`,

  'survivors-at-bound': ({ design: { at, data }, uncertainty: { atBound } }) => {
    const labels = data.cohorts
      .filter((_, cohort) => atBound.has(at.logSize + cohort))
      .map((cohort) => cohort.label)
    return (
      labels.length > 0 &&
      `The survivors of ${labels.length > 1 ? 'cohorts' : 'cohort'} ${list(labels)} are at their bound: the model would have none left. Fishing mortality in ${labels.length > 1 ? 'their' : 'its'} last year is not to be believed. Check ${labels.length > 1 ? 'their' : 'its'} last catches and indices, or tie q across the older ages.`
    )
  },

  'high-fishing-mortality': ({ design, result }) => {
    const cells = result.fishingMortality.filter(({ value }) => value > MAX_FISHING_MORTALITY)
    if (cells.length === 0) return false
    const top = cells.reduce((highest, cell) => (cell.value > highest.value ? cell : highest))
    const cohorts = distinct(cells.map(({ cohort }) => cohort))
    const tie = design.model.catchability === 'age' ? ', or tie q across the older ages' : ''
    return `Fishing mortality is above ${MAX_FISHING_MORTALITY} for ${cohorts.length > 1 ? 'cohorts' : 'cohort'} ${list(cohorts)}, and reaches ${significant(top.value, 2)} in ${top.year}. Few fisheries take over 95% of an age in a year, so those numbers are likely too low. Check the catches and indices there${tie}.`
  },

  'negative-mortality': ({ result }) => {
    const years = result.mortality.filter((year) => year.negative).map((year) => year.year)
    return (
      years.length > 0 &&
      `At the fitted τ, natural mortality (known + M + ε) comes out below 0 at some ages in ${list(years)}. That cannot be death: look for migration, or a change in the surveys or the catch reports.`
    )
  },

  'arbitrary-scale': ({ design }) =>
    scaleIsArbitrary(design) &&
    'With no catch, only the product of catchability and numbers is known, so their scale is arbitrary. That does not affect τ. To set the scale, fix one q or the size of one cohort.',

  'no-upper-limit': ({ profile }) => {
    if (!profile?.open || profile.open.why === 'improper') return false
    const stated = `The profile of τ has no upper limit: τ = ${significant(profile.open.reached, 2)} still fits within the 95% cutoff`
    return profile.open.why === 'failed'
      ? `${stated}, and the refits beyond it failed. Try a simpler model, or rely on the calibrated interval.`
      : `${stated}, so these data cannot tell how large τ is. It needs surveys that see the same cohorts in several years.`
  },

  'profile-incomplete': ({ profile }) =>
    profile?.complete === false &&
    'Some refits along the profile of τ did not converge, so its limits may be wrong. Try a simpler model, or rely on the calibrated interval.',
}

/** Unless the user has set the scale of the stock. */
function isFishingNegligible({ at, restrictions }: Design, cells: FitResult['fishingMortality']): boolean {
  if ([...restrictions.fixed.keys()].some((variable) => variable >= at.logQ)) return false
  const fished = cells.map(({ value }) => value).filter((value) => value !== 0)
  return fished.length > 0 && median(fished) < MIN_FISHING_MORTALITY
}

const MOST_LISTED = 12

function list(items: (string | number)[]): string {
  const shown =
    items.length > MOST_LISTED
      ? [...items.slice(0, MOST_LISTED - 1), `${items.length - MOST_LISTED + 1} more`]
      : items
  return listed(shown.map(String))
}

function describeVariable({ at, data, model, catchabilities }: Design, variable: number): string {
  if (variable >= at.logSize) return `the size of cohort ${data.cohorts[variable - at.logSize].label}`
  if (variable >= at.logQ) {
    const { survey, age } = catchabilities[variable - at.logQ]
    return `the catchability (q) of "${data.surveys[survey]}"${age === null ? '' : ` at age ${age}`}`
  }
  if (variable >= at.omegaSquared)
    return `the year effects (ω) of "${data.surveys[variable - at.omegaSquared]}"`
  if (variable >= at.logSigma)
    return `the survey error (σ)${model.sigma === 'common' ? '' : ` of "${data.surveys[variable - at.logSigma]}"`}`
  if (variable >= at.tauSquared) return variable === at.rho ? 'ρ' : 'τ'
  return variable === at.M ? 'M' : `the effect (β) of "${data.covariates[variable - at.beta].name}"`
}
