/** What an analyst must be told about a fit of any model, and what to do about it. */
import { distinct, listedBriefly, significant } from '@shared/numbers'
import { WARNING_CODES, type FitResult, type FitWarning, type WarningCode } from '@shared/results/fit'
import { MAX_FISHING_MORTALITY, whyImpossible } from '@shared/results/plausibility'
import { faultOf, SIGNIFICANCE, textbookPValue } from '@shared/results/verdict'
import { BOUNDS, isShared } from '@shared/settings/parameters'
import { parameterInWords, quoted } from '@shared/settings/option-text'
import { EXIT_REASONS } from '../laplace/maximise'
import type { Uncertainty } from '../laplace/uncertainty'
import type { Likelihood, Model, Optima } from '../models/model'
import type { Exit } from '../optimise/driver'
import type { Profile } from './profile'

/** Past this, M's 95% interval is wider than the range of mortality across nearly all fish stocks. */
const MAX_ERROR_OF_M = 0.5

/** Simulated year effects of 0.2 hid a τ of 0.1; below this they matter little. */
const LARGE_OMEGA = 0.15

/** The warnings that mean a fit is not identified. */
export const UNIDENTIFIED: WarningCode[] = ['not-identified', 'sigma-at-bound', 'numbers-unbounded']

export interface FittedModel extends Pick<Optima, 'best' | 'improper'> {
  model: Model
  likelihood: Likelihood
  exit: Exit
  uncertainty: Uncertainty
  profile: Profile | null
  result: Omit<FitResult, 'converged' | 'identified' | 'impossible' | 'warnings'>
}

/** A fit's warnings: those that any model can have, and its model's own. */
export function warnAbout(fitted: FittedModel): FitWarning[] {
  const own = fitted.model.warnings({ ...fitted.result, point: fitted.best.values })
  return WARNING_CODES.flatMap((code) => {
    const message = own[code] ?? RULES[code]?.(fitted)
    return message ? [{ code, message }] : []
  })
}

/** Each rule gives its warning's message, or false if it does not apply. */
const RULES: Partial<Record<WarningCode, (fitted: FittedModel) => string | false>> = {
  'not-converged': ({ model, exit, best, uncertainty: { unsettled } }) => {
    if (exit === 'converged') return false
    const which = best.exit === 'converged' ? 'The refit with τ held at its bound' : 'The fit'
    const where = unsettled === null ? '' : `, with ${describeVariable(model, unsettled)} least settled`
    return `${which} did not converge: ${EXIT_REASONS[exit]}${where}. Do not rely on the numbers. Try the default optimisers, a known natural mortality or a simpler model.`
  },

  'not-identified': ({ model, result: { M, standardErrors }, uncertainty: { unidentified } }) => {
    if (unidentified !== null)
      return `The fit is not identified: the data cannot tell ${describeVariable(model, unidentified)} from the other parameters, so there are no standard errors. Fix that parameter, give a known natural mortality, tie q across older ages, or add survey data.`
    const error = standardErrors.M ?? 0
    return (
      error > MAX_ERROR_OF_M &&
      `The fit is not identified: the data cannot tell the level of natural mortality (M), which comes out as ${significant(M, 2)} ± ${significant(error, 2)}, and the stock's numbers follow it. Give a known natural mortality, fix M, or tie q across older ages.`
    )
  },

  'sigma-at-bound': ({ model, result }) => {
    const exact = result.estimates.flatMap(({ parameter, status, name = '' }) =>
      parameter === 'sigma' && status === 'at-bound' ? name : [],
    )
    if (exact.length === 0) return false
    return model.settings.sigma === 'common'
      ? `σ is at its bound of ${BOUNDS.sigma}: the surveys are fitted exactly, so the fit is not identified. It needs more indices or fewer parameters.`
      : `σ is at its bound of ${BOUNDS.sigma} for ${listedBriefly(exact.map(quoted))}: the model fits ${exact.length > 1 ? 'those surveys' : 'that survey'} exactly, so the fit is not identified. Try one σ for all surveys, or fix that σ.`
  },

  'impossible-mortality': ({ result }) => whyImpossible(result.mortality) ?? false,

  'higher-peak': ({ profile }) =>
    !!profile?.higher &&
    `The profile found a log-likelihood higher by ${profile.higher.gain.toFixed(2)} at τ = ${profile.higher.tau.toFixed(3)}, so this fit is only a local peak and the interval is measured from it. Try a simpler model, such as one with q tied across the older ages, which may have a single peak.`,

  'improper-peak': ({ model, likelihood, best, improper, profile }) => {
    if (!improper) return false
    const mean = likelihood.meanMortalityAt(improper.values)
    const flaw = mean < 0 ? `natural mortality averages ${mean.toFixed(2)}` : 'the fit is not identified'
    const cut =
      profile?.open?.why === 'improper'
        ? ` Refits slide towards it beyond τ = ${significant(profile.open.reached, 2)}, so the profile ends there with no upper limit.`
        : ''
    return `The log-likelihood is higher by ${(improper.logLik - best.logLik).toFixed(2)} at τ = ${likelihood.tauAt(improper.values).toFixed(3)} and ρ = ${improper.values[variableOfRho(model)].toFixed(2)}, but there ${flaw}, so that peak was passed over.${cut} A slow drift can stand in for the level of mortality, about which catches mislead. Check the known mortality and the catches, and turn AR(1) off.`
  },

  'year-effects-matter': ({ result: { withoutYearEffects: without, likelihoodRatio, tau } }) =>
    without !== undefined &&
    !faultOf(without) &&
    textbookPValue(without.likelihoodRatio) <= SIGNIFICANCE &&
    (textbookPValue(likelihoodRatio) > SIGNIFICANCE || without.tau > 2 * tau) &&
    `Without survey year effects the fitted τ would be ${without.tau.toFixed(3)} rather than ${tau.toFixed(3)}. A survey that reads high or low at all ages in a year can pose as a change in mortality. Report both fits, and rely on this one unless you know that the surveys have no such years.`,

  'large-year-effects': ({ result: { omega = {}, tau, tauFixed } }) => {
    const large = Object.keys(omega).filter((name) => omega[name] > Math.max(LARGE_OMEGA, tau))
    return (
      !tauFixed &&
      large.length > 0 &&
      `The year effects (ω) of ${listedBriefly(large.map(quoted))} are larger than the fitted τ. Beside them it is biased low, and its profile interval often misses the true value: rely on the calibrated interval.`
    )
  },

  'rho-at-bound': ({ model, likelihood, uncertainty: { atBound } }) =>
    atBound.has(variableOfRho(model)) &&
    `The correlation between years (ρ) is at its bound of ±${BOUNDS.rho}${atBound.has(likelihood.tauVariable) ? '; with τ at its bound too, it means nothing' : ''}. Fix ρ, or turn AR(1) off.`,

  'high-fishing-mortality': ({ model, result }) => {
    const cells = result.fishingMortality.filter(({ value }) => value > MAX_FISHING_MORTALITY)
    if (cells.length === 0) return false
    const top = cells.reduce((highest, cell) => (cell.value > highest.value ? cell : highest))
    const cohorts = distinct(cells.map(({ cohort }) => cohort))
    const tie = model.settings.catchability === 'age' ? ', or tie q across the older ages' : ''
    return `Fishing mortality is above ${MAX_FISHING_MORTALITY} for ${cohorts.length > 1 ? 'cohorts' : 'cohort'} ${listedBriefly(cohorts)}, and reaches ${significant(top.value, 2)} in ${top.year}. Few fisheries take over 95% of an age in a year, so those numbers are likely too low. Check the catches and indices there${tie}.`
  },

  'negative-mortality': ({ result }) => {
    const years = result.mortality.filter((year) => year.negative).map((year) => year.year)
    return (
      years.length > 0 &&
      `At the fitted τ, natural mortality (known + M + ε) comes out below 0 at some ages in ${listedBriefly(years)}. That cannot be death: look for migration, or a change in the surveys or the catch reports.`
    )
  },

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

function describeVariable(model: Model, variable: number): string {
  const found = model.parameters().find((one) => one.variable === variable)
  return found ? parameterInWords(found, isShared(found.parameter, model.settings)) : 'a parameter'
}

function variableOfRho(model: Model): number {
  return model.parameters().find(({ parameter }) => parameter === 'rho')?.variable ?? -1
}
