import type { FitResult } from '@shared/results/fit'
import { faultOf } from '@shared/results/verdict'
import type { FitSettings } from '@shared/settings/fit'
import { resolveModel } from '@shared/settings/model'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { measureUncertainty } from '../laplace/uncertainty'
import { knownMortality, mortalityAtTau, mortalityByYear, widestBand } from './mortality'
import { parameterEstimates } from './parameter-estimates'
import { profileFromScan, scanTau } from './profile'
import { possibleRemedies } from './remedies'
import { UNIDENTIFIED, warnAbout } from './warnings'
import { checkOptions } from '../models/cohort/check-options'
import { DEFAULT_OPTIMISERS, type Optimisers } from '../laplace/maximise'
import { buildDesign, type Design } from '../models/cohort/design'
import { cohortTables, fittedIndices } from '../models/cohort/estimates'
import { withFit } from '../models/cohort/search/optima'
import { allowsYearEffects } from '../models/cohort/restrictions'
import { dataToFit } from '../models/cohort/stock-design'
import { refuseIfUnsuitable } from '../laplace/suitability'

/** A search that converges takes some tens of steps, and one that crawls is no remedy. */
const MAX_REMEDY_STEPS = 200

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
  const result = fitDesign(stock, design, settings, { ...options, started, compare: true })
  if (result) return faultOf(result) ? withRemedy(stock, design, settings, result) : result
  throw new InputError({
    code: 'cannot-start',
    place: stock.catch.source,
    cause: 'The likelihood of this model cannot be evaluated for these data.',
    remedy:
      settings.inner === DEFAULT_OPTIMISERS.inner
        ? remedyForNoStart(design)
        : "The inner optimiser may be the cause: try the default, Newton's method.",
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

/** Adds the first simpler settings that are found to give a sound fit. */
function withRemedy(stock: Stock, design: Design, settings: FitSettings, result: FitResult): FitResult {
  const remedies = possibleRemedies(design, settings, result)
  if (remedies.length === 0) return result
  const remedy = remedies.find(({ settings: { model } }) => {
    const simpler = buildDesign(design.data, resolveModel(model, design.data.mortalityIsKnown))
    const tried = fitDesign(stock, simpler, { ...DEFAULT_OPTIMISERS, mostSteps: MAX_REMEDY_STEPS })
    return tried !== null && !faultOf(tried)
  })
  return { ...result, remedy: remedy ?? null }
}

function withoutYearEffects(stock: Stock, design: Design): FitResult['withoutYearEffects'] {
  const { data, model } = design
  if (!allowsYearEffects(design).includes(true) || model.fix?.tau !== undefined) return undefined
  const result = fitDesign(stock, buildDesign(data, { ...model, yearEffects: false }), DEFAULT_OPTIMISERS)
  if (!result) return undefined
  const { tau, tauAtBound, logLik, likelihoodRatio, converged, identified, impossible } = result
  return { tau, tauAtBound, logLik, likelihoodRatio, converged, identified, impossible }
}

interface Extras extends FitOptions {
  /** When the clock of `seconds` started. */
  started?: number
  /** Also fit the model without year effects. */
  compare?: boolean
}

/** Null if no point is feasible. */
function fitDesign(
  stock: Stock,
  design: Design,
  optimisers: Optimisers,
  { started = 0, ...extras }: Extras = {},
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
      extras.profile && !tauFixed
        ? profileFromScan(likelihood, best, scanTau(likelihood, peaks), improper)
        : null
    const known = knownMortality(design, stock)
    const mortality = mortalityByYear(design, known, best.values, uncertainty.standardErrors)
    const limit = profile?.interval[1]
    const band = limit && widestBand(limit, [mortality, mortalityAtTau(likelihood, known, best, limit)])
    const comparison = extras.compare && withoutYearEffects(stock, design)
    const result = {
      model: design.model,
      observations: design.indices.length,
      logLik: best.logLik,
      likelihoodRatio: 2 * (tauFixed ? gain : Math.max(gain, 0)),
      parameterCount: likelihood.map.variableOf.length,
      ...parameterEstimates(design, best.values, uncertainty.standardErrors),
      mortality,
      ...(known.ages && { mortalityAges: known.ages }),
      ...(band && { mortalityBand: band }),
      ...cohortTables(design, best.values),
      fitted,
      ...(comparison && { withoutYearEffects: comparison }),
      ...(profile && { profile95: profile.interval, profile: profile.points }),
      ...cost,
    }
    const warnings = warnAbout({ design, exit, uncertainty, result, profile, best, improper })
    const identified = !warnings.some(({ code }) => UNIDENTIFIED.includes(code))
    const impossible = warnings.some(({ code }) => code === 'impossible-mortality')
    return { converged: exit === 'converged', identified, impossible, warnings, ...result }
  })
}
