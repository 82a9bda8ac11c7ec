import { toNamedEstimates } from '@shared/results/estimates'
import type { FitResult, Interval } from '@shared/results/fit'
import { faultOf } from '@shared/results/verdict'
import type { Stage } from '@shared/results/wait'
import type { FitSettings } from '@shared/settings/fit'
import { normalQuantile } from '@shared/statistics'
import { InputError } from '@shared/stock/messages'
import type { Stock } from '@shared/stock/stock'
import { DEFAULT_OPTIMISERS, type Optimisers } from '../laplace/maximise'
import { refuseIfUnsuitable } from '../laplace/suitability'
import { boundsOnly, measureUncertainty, type Uncertainty } from '../laplace/uncertainty'
import { modelOf, type Likelihood, type Model, type Optima } from '../models/model'
import { estimatesAt } from './estimates'
import { mortalityAtTau, widestBand } from './mortality-band'
import { profileFromScan, scanTau, type Profile } from './profile'
import { possibleRemedies } from './remedies'
import { UNIDENTIFIED, warnAbout } from './warnings'

/** A search that converges takes some tens of steps, and one that crawls is no remedy. */
const MAX_REMEDY_STEPS = 200
/** A profile's length is not known beforehand, so its share nears 1 as it passes this many refits. */
const USUAL_REFITS = 20

export interface FitOptions {
  /** Also profile τ, which takes some forty refits. */
  profile?: boolean
  /** Called as the work goes on, with what is being done. */
  onStage?: (stage: Stage) => void
}

type OnStage = FitOptions['onStage']

interface Extras extends FitOptions {
  /** Also fit the model without year effects. */
  compare?: boolean
  /** Skips the standard errors of a fit that converges. */
  isIdentified?: boolean
  level?: number
  onOptima?: (optima: Optima) => void
}

/** Fits a stock and reports on it. Throws an InputError if its data cannot be fitted. */
export function fitStock(
  stock: Stock,
  settings: FitSettings,
  options: FitOptions & Pick<Extras, 'onOptima'> = {},
): FitResult {
  refuseIfUnsuitable(settings)
  const model = modelOf(stock, settings.model)
  const result = fitModel(model, settings, { ...options, compare: true, level: settings.level })
  if (result) return faultOf(result) ? withRemedy(model, settings, result, options.onStage) : result
  throw new InputError({
    code: 'cannot-start',
    place: stock.catch.source,
    cause: 'The likelihood of this model cannot be evaluated for these data.',
    remedy:
      settings.inner === DEFAULT_OPTIMISERS.inner
        ? model.advice().infeasible
        : "The inner optimiser may be the cause: try the default, Newton's method.",
  })
}

/** Adds the first simpler settings that are found to give a sound fit. */
function withRemedy(model: Model, settings: FitSettings, result: FitResult, onStage: OnStage): FitResult {
  // No setting makes up for a catch of unknown size.
  if (result.warnings.some(({ code }) => code === 'catch-as-shares')) return result
  const remedies = possibleRemedies(model, settings, result)
  if (remedies.length === 0) return result
  const brief = { ...DEFAULT_OPTIMISERS, maxSteps: MAX_REMEDY_STEPS }
  const remedy = remedies.find((one, done) => {
    onStage?.({ doing: 'Trying simpler settings', share: done / remedies.length })
    const tried = fitModel(model.withSettings(one.settings.model), brief)
    return tried !== null && !faultOf(tried)
  })
  return { ...result, remedy: remedy ?? null }
}

/**
 * A model that is identified stays so when its year effects are taken away. The standard errors then tell nothing
 * that is kept, unless M is estimated, whose own error decides whether its level counts as known.
 */
function withoutYearEffects(
  model: Model,
  { unidentified }: Uncertainty,
  onStage: OnStage,
): FitResult['withoutYearEffects'] {
  if (!model.hasYearEffects || model.settings.fix?.tau !== undefined) return undefined
  onStage?.({ doing: 'Fitting without year effects' })
  const estimatesM = model.parameters().some(({ parameter, isFixed }) => parameter === 'M' && !isFixed)
  const result = fitModel(model.withSettings({ yearEffects: false }), DEFAULT_OPTIMISERS, {
    isIdentified: unidentified === null && !estimatesM,
  })
  if (!result) return undefined
  const { tau, tauAtBound, logLik, likelihoodRatio, converged, identified, impossible } = result
  return { tau, tauAtBound, logLik, likelihoodRatio, converged, identified, impossible }
}

/** The profile, and its limits at a further `level`. */
function profileTau(
  likelihood: Likelihood,
  optima: Optima,
  level: number | undefined,
  onStage: OnStage,
): { profile: Profile; atLevel?: Interval } {
  let refits = -1
  const onRefit = (): void => onStage?.({ doing: 'Profiling τ', share: Math.tanh(++refits / USUAL_REFITS) })
  onRefit()
  const scan = scanTau(likelihood, optima, onRefit)
  const profileAt = (cutoff?: number): Profile =>
    profileFromScan(likelihood, optima.best, scan, optima.improper ?? optima.spike, { cutoff, onRefit })
  const profile = profileAt()
  if (level === undefined) return { profile }
  return { profile, atLevel: profileAt(normalQuantile((1 + level) / 2) ** 2).interval }
}

/** Null if no point is feasible. */
export function fitModel(model: Model, optimisers: Optimisers, extras: Extras = {}): FitResult | null {
  const started = performance.now()
  const { onStage } = extras
  onStage?.({ doing: 'Searching for the best fit' })
  return model.withFit(optimisers, (likelihood, optima) => {
    const { best, atBound } = optima
    if (best.logLik === -Infinity) return null
    extras.onOptima?.(optima)
    const cost = { seconds: (performance.now() - started) / 1000, ...likelihood.counts }
    const exit = best.exit === 'converged' ? atBound.exit : best.exit

    const fitted = likelihood.fittedAt(best.values)
    const uncertainty =
      extras.isIdentified && exit === 'converged'
        ? boundsOnly(likelihood, best)
        : measureUncertainty(likelihood, best, {
            onProgress: (share) => onStage?.({ doing: 'Finding standard errors', share }),
          })
    const estimates = estimatesAt(likelihood, model.parameters(), best.values, uncertainty)
    const named = toNamedEstimates(estimates)
    const { tauFixed } = named
    const gain = atBound.logLik > -Infinity ? best.logLik - atBound.logLik : 0
    const { level } = extras
    const profiled = extras.profile && !tauFixed ? profileTau(likelihood, optima, level, onStage) : null
    const profile = profiled?.profile ?? null
    const atLevel = level !== undefined && { level, ...(profiled && { profileInterval: profiled.atLevel }) }
    const mortality = model.mortalityAt(best.values, uncertainty.standardErrors)
    const limit = profile?.interval[1]
    if (limit) onStage?.({ doing: 'Finding the band of mortality' })
    const band = limit && widestBand(limit, [mortality, mortalityAtTau(model, likelihood, best, limit)])
    const comparison = extras.compare && withoutYearEffects(model, uncertainty, onStage)
    const result = {
      model: model.settings,
      observations: model.observationCount,
      logLik: best.logLik,
      likelihoodRatio: 2 * (tauFixed ? gain : Math.max(gain, 0)),
      parameterCount: likelihood.map.variableOf.length,
      ...named,
      estimates,
      mortality,
      ...(model.mortalityAges && { mortalityAges: model.mortalityAges }),
      ...(band && { mortalityBand: band }),
      ...model.seriesAt(best.values, uncertainty.standardErrors),
      fitted,
      ...(comparison && { withoutYearEffects: comparison }),
      ...(profile && { profile95: profile.interval, profile: profile.points }),
      ...atLevel,
      ...cost,
    }
    const warnings = warnAbout({ model, likelihood, exit, uncertainty, result, profile, ...optima })
    const identified = !warnings.some(({ code }) => UNIDENTIFIED.includes(code))
    const impossible = warnings.some(({ code }) => code === 'impossible-mortality')
    return { converged: exit === 'converged', identified, impossible, warnings, ...result }
  })
}
