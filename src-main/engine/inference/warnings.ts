/** What an analyst must be told about a fit of any model, and what to do about it. */
import { significant } from '@shared/numbers'
import { WARNING_CODES, type FitResult, type FitWarning, type WarningCode } from '@shared/results/fit'
import { whyImpossible } from '@shared/results/plausibility'
import { faultOf, SIGNIFICANCE, textbookPValue } from '@shared/results/verdict'
import { BOUNDS, isShared } from '@shared/settings/parameters'
import { parameterInWords } from '@shared/settings/option-text'
import { EXIT_REASONS } from '../laplace/maximise'
import type { Uncertainty } from '../laplace/uncertainty'
import type { Likelihood, Model, Optima } from '../models/model'
import type { Exit } from '../optimise/driver'
import type { Profile } from './profile'

/** Past this, M's 95% interval is wider than the range of mortality across nearly all fish stocks. */
const MAX_ERROR_OF_M = 0.5

/** The warnings that mean a fit is not identified. */
export const UNIDENTIFIED: WarningCode[] = [
  'not-identified',
  'sigma-at-bound',
  'numbers-unbounded',
  'catch-as-shares',
]

export interface FittedModel extends Optima {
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
    return `${which} did not converge: ${EXIT_REASONS[exit]}${where}. Do not rely on the numbers. ${model.advice().notConverged}`
  },

  'not-identified': ({ model, result: { M, standardErrors }, uncertainty: { unidentified } }) => {
    if (unidentified !== null)
      return `The fit is not identified: the data cannot tell ${describeVariable(model, unidentified)} from the other parameters, so there are no standard errors. ${model.advice().notIdentified}`
    const error = standardErrors.M ?? 0
    return (
      error > MAX_ERROR_OF_M &&
      `The fit is not identified: the data cannot tell the level of natural mortality (M), which comes out as ${significant(M, 2)} ± ${significant(error, 2)}, and the stock's numbers follow it. Give a known natural mortality, fix M, or tie q across older ages.`
    )
  },

  'impossible-mortality': ({ result }) => whyImpossible(result.mortality) ?? false,

  'higher-peak': ({ model, profile }) =>
    !!profile?.higher &&
    `The profile found a log-likelihood higher by ${profile.higher.gain.toFixed(2)} at τ = ${profile.higher.tau.toFixed(3)}, so this fit is only a local peak and the interval is measured from it. ${model.advice().higherPeak}`,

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

  'approximation-fails': ({ model, likelihood, spike }) => {
    if (!spike) return false
    const rho = variableOfRho(model) < 0 ? '' : ` and ρ = ${spike.values[variableOfRho(model)].toFixed(2)}`
    return `The likelihood is higher near τ = ${likelihood.tauAt(spike.values).toFixed(3)}${rho}, but it has no smooth peak there: several histories of the stock fit about equally well, and the Laplace approximation breaks down. This fit is the highest proper peak, so its likelihood ratio may be too low. ${model.advice().higherPeak}`
  },

  'year-effects-matter': ({ result: { withoutYearEffects: without, likelihoodRatio, tau } }) =>
    without !== undefined &&
    !faultOf(without) &&
    textbookPValue(without.likelihoodRatio) <= SIGNIFICANCE &&
    (textbookPValue(likelihoodRatio) > SIGNIFICANCE || without.tau > 2 * tau) &&
    `Without survey year effects the fitted τ would be ${without.tau.toFixed(3)} rather than ${tau.toFixed(3)}. A survey that reads high or low at all ages in a year can pose as a change in mortality. Report both fits, and rely on this one unless you know that the surveys have no such years.`,

  'rho-at-bound': ({ model, likelihood, uncertainty: { atBound } }) =>
    atBound.has(variableOfRho(model)) &&
    `The correlation between years (ρ) is at its bound of ±${BOUNDS.rho}${atBound.has(likelihood.tauVariable) ? '; with τ at its bound too, it means nothing' : ''}. Fix ρ, or turn AR(1) off.`,

  'no-upper-limit': ({ model, profile }) => {
    if (!profile?.open || profile.open.why === 'improper') return false
    const stated = `The profile of τ has no upper limit: τ = ${significant(profile.open.reached, 2)} still fits within the 95% cutoff`
    return profile.open.why === 'failed'
      ? `${stated}, and the refits beyond it failed. ${model.advice().profileFails}`
      : `${stated}, so these data cannot tell how large τ is. It needs surveys that see the same cohorts in several years.`
  },

  'profile-incomplete': ({ model, profile }) =>
    profile?.complete === false &&
    `Some refits along the profile of τ did not converge, so its limits may be wrong. ${model.advice().profileFails}`,
}

function describeVariable(model: Model, variable: number): string {
  const found = model.parameters().find((one) => one.variable === variable)
  return found ? parameterInWords(found, isShared(found.parameter, model.settings)) : 'a parameter'
}

function variableOfRho(model: Model): number {
  return model.parameters().find(({ parameter }) => parameter === 'rho')?.variable ?? -1
}
