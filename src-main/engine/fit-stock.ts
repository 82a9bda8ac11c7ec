import type { FitResult } from '@shared/results/fit'
import type { FitSettings } from '@shared/settings/fit'
import { resolveModel } from '@shared/settings/model'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { measureUncertainty } from './inference/curvature'
import { parameterEstimates } from './inference/parameter-estimates'
import { profileFromScan, scanTau } from './inference/profile'
import { UNIDENTIFIED, warnAbout } from './inference/warnings'
import { checkOptions } from './model/check-options'
import { DEFAULT_OPTIMISERS, type Optimisers } from './model/climb'
import { buildDesign, type Design } from './model/design'
import { cohortTables, fittedIndices, mortalityByYear } from './model/estimates'
import { withFit } from './model/peaks'
import { dataToFit } from './model/stock-design'
import { refuseIfUnsuitable } from './model/suitability'

export interface FitOptions {
  /** Also profile τ, which takes some forty refits. */
  profile?: boolean
}

/** Fits a stock and reports on it. Throws an InputError if its data cannot be fitted. */
export function fitStock(stock: Stock, settings: FitSettings, options: FitOptions = {}): FitResult {
  refuseIfUnsuitable(settings)
  const data = dataToFit(stock)
  const model = resolveModel(settings.model, data.mortalityIsKnown)
  checkOptions(data, model)
  const started = performance.now()
  const design = buildDesign(data, model)
  const result = fitDesign(design, settings, options, started, () => withoutYearEffects(design))
  if (result) return result
  throw new InputError({
    code: 'cannot-start',
    place: stock.catch.source,
    cause: 'The likelihood of this model cannot be evaluated for these data.',
    remedy:
      settings.inner === DEFAULT_OPTIMISERS.inner
        ? remedyForNoStart(design)
        : `The inner optimiser "${settings.inner}" may be the cause: try the default, newton.`,
  })
}

function remedyForNoStart({ model, restrictions }: Design): string {
  if (restrictions.fixed.size > 0) {
    return 'Check the fixed values: a β must suit the units of its covariate, and an initial size must cover the catches of its cohort.'
  }
  return model.likelihood === 'reml'
    ? 'REML needs every q, β and M to be identified: give a known natural mortality, use one q for each survey, or use ML.'
    : 'Check the size of the catches, indices and natural mortality, or anchor cohorts at their survivors.'
}

function withoutYearEffects({ data, model, hasYearEffect }: Design): FitResult['withoutYearEffects'] {
  if (!hasYearEffect.includes(true) || model.fix?.tau !== undefined) return undefined
  const design = buildDesign(data, { ...model, yearEffects: false })
  const result = fitDesign(design, DEFAULT_OPTIMISERS, {}, 0, () => undefined)
  if (!result) return undefined
  const { tau, tauAtBound, logLik, likelihoodRatio, converged, identified } = result
  return { tau, tauAtBound, logLik, likelihoodRatio, converged, identified }
}

/** Null if no point is feasible. */
function fitDesign(
  design: Design,
  optimisers: Optimisers,
  options: FitOptions,
  started: number,
  compare: () => FitResult['withoutYearEffects'],
): FitResult | null {
  return withFit(design, optimisers, (likelihood, peaks) => {
    const { best, atBound, improper } = peaks
    if (best.logLik === -Infinity) return null
    const cost = { seconds: (performance.now() - started) / 1000, ...likelihood.counts }
    const exit = best.exit === 'converged' ? atBound.exit : best.exit

    likelihood.values.set(best.values)
    likelihood.kernel.evaluateJoint()
    const fitted = fittedIndices(design, best.values, likelihood.residuals)
    const uncertainty = measureUncertainty(likelihood, best)
    const tauFixed = design.model.fix?.tau !== undefined
    const gain = atBound.logLik > -Infinity ? best.logLik - atBound.logLik : 0
    const profile =
      options.profile && !tauFixed ? profileFromScan(likelihood, best, scanTau(likelihood, peaks)) : null
    const comparison = compare()
    const result = {
      model: design.model,
      observations: design.indices.length,
      logLik: best.logLik,
      likelihoodRatio: 2 * (tauFixed ? gain : Math.max(gain, 0)),
      parameterCount: likelihood.map.variableOf.length,
      ...parameterEstimates(design, best.values, uncertainty.standardErrors),
      mortality: mortalityByYear(design, best.values, uncertainty.standardErrors),
      ...cohortTables(design, best.values),
      fitted,
      ...(comparison && { withoutYearEffects: comparison }),
      ...(profile && { profile95: profile.interval, profile: profile.points }),
      ...cost,
    }
    const warnings = warnAbout({ design, exit, uncertainty, result, profile, best, improper })
    const identified = !warnings.some(({ code }) => UNIDENTIFIED.includes(code))
    return { converged: exit === 'converged', identified, warnings, ...result }
  })
}
