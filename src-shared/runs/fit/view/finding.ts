/** A verdict of "varies" or "not detected" in sentences. */
import { counted, fixed, listed, percent, significant } from '../../../numbers'
import type { Calibration } from '../../../results/calibration'
import { negativeYears } from '../../../results/mortality'
import { formatPValue } from '../../../results/p-value'
import type { Fit } from '../schema'
import { faultOf, SIGNIFICANCE, verdictOf } from '../../../results/verdict'
import { BOUNDS } from '../../../settings/parameters'
import { PROFILE_CUTOFF } from '../../../settings/model'
import { valueFor } from '../../../settings/options'
import { mean } from '../../../statistics'
import type { Stock } from '../../../stock/stock'
import { formatCorrectedTau, formatFittedTau, formatInterval } from './verdict'

const CLEAR = 0.01

function variesByYear({ mortality }: Stock): boolean {
  if (mortality === null || typeof mortality === 'number') return false
  const given = mortality.cells.filter(({ value }) => value !== null)
  // A table by cohort has no ages, so mortality is followed along each cohort instead.
  const series = Map.groupBy(given, ({ year, age }) => (mortality.axis === 'age' ? age : year - age))
  return [...series.values()].some((cells) => cells.some(({ value }) => value !== cells[0].value))
}

/** The model already has some yearly changes, and τ measures only the rest. */
function beyondWhat({ data, result }: Fit): string {
  const hasCovariate = Object.keys(result.beta ?? {}).some(
    (name) => valueFor(result.model.fix?.beta, name) !== 0,
  )
  const known = [variesByYear(data.stock) && 'the supplied M', hasCovariate && 'the covariates']
  const sources = listed(known.filter((source) => source !== false))
  return sources && ` beyond the changes in ${sources}`
}

/** What qualifies the finding too much to be left to the warnings. */
function caveat(fit: Fit): string {
  const { result, checks } = fit
  const negative = negativeYears(fit).length
  const isLocal =
    checks?.restarts.foundHigher === true || result.warnings.some(({ code }) => code === 'higher-peak')
  const doubts = [
    negative > 0 &&
      `mortality comes out below 0 in ${negative} of ${counted(result.mortality.length, 'year')}, which deaths cannot explain`,
    isLocal && 'the likelihood has a higher peak than this fit',
    result.warnings.some(({ code }) => code === 'approximation-fails') &&
      'the likelihood is higher at another τ, where its approximation fails',
  ].filter((doubt) => doubt !== false)
  return doubts.length > 0 ? `, though ${doubts.join(', and ')}` : ''
}

function calibratedFinding(fit: Fit, { pValue, replicates, interval95, tau }: Calibration): string {
  const claim = `that natural mortality varies from year to year${beyondWhat(fit)} (${formatPValue(pValue, replicates)})${caveat(fit)}`
  const isAdditive = fit.result.logMortalitySd === undefined
  const swing = (size: number): string =>
    `${percent(1 - Math.exp(-size))} or more below normal in one year in six`
  if (verdictOf(fit).finding === 'varies') {
    const effect = isAdditive ? `, which puts survival ${swing(tau)}` : ''
    return `There is ${pValue <= CLEAR ? 'clear' : 'some'} evidence ${claim}. Corrected for bias, τ is about ${formatCorrectedTau(tau)} (95% interval ${formatInterval(interval95)})${effect}.`
  }
  const high = interval95[1]
  const room =
    high === null
      ? 'They set no upper limit on τ.'
      : `τ could still be as large as ${significant(high, 2)}${isAdditive ? `, which would put survival ${swing(high)}` : ''}.`
  return `These data give no clear evidence ${claim}. ${room}`
}

function fittedInWords({ result }: Fit): string {
  const { profile95, tauStandardError } = result
  const estimate = `the fitted τ is ${result.tauAtBound ? `at its lower bound of ${BOUNDS.tau}` : formatFittedTau(result)}`
  if (profile95) return `${estimate} (uncalibrated 95% interval ${formatInterval(profile95)})`
  return tauStandardError === null
    ? estimate
    : `${estimate} (standard error ${significant(tauStandardError, 2)})`
}

function provisionalFinding(fit: Fit): string {
  const { tauAtBound, likelihoodRatio } = fit.result
  const beyond = beyondWhat(fit)
  const claim =
    verdictOf(fit).finding === 'varies'
      ? likelihoodRatio > PROFILE_CUTOFF
        ? `Natural mortality appears to vary from year to year${beyond}`
        : `There is weak evidence that natural mortality varies from year to year${beyond}`
      : tauAtBound
        ? `No yearly variation in natural mortality was detected${beyond}`
        : `These data give no clear evidence that natural mortality varies from year to year${beyond}`
  return `${claim}${caveat(fit)}: ${fittedInWords(fit)}.`
}

/** Whether there is evidence, and how large τ may be. */
export function findingSentence(fit: Fit): string {
  return fit.calibration ? calibratedFinding(fit, fit.calibration) : provisionalFinding(fit)
}

export function whatCouldBeMissed({ detectableTau }: Calibration): string {
  return detectableTau === null
    ? 'These data could not be relied on to detect variation of any size'
    : `These data could not be relied on to detect a τ below ${significant(detectableTau, 2)}`
}

/** What the data could have missed, and whether year effects decide the answer. */
function limitsOfCalibration(
  { result: { withoutYearEffects, warnings } }: Fit,
  calibration: Calibration,
): string {
  const { pValue, pValueWithoutYearEffects: without, replicates } = calibration
  const reach = whatCouldBeMissed(calibration)
  if (without === undefined || !withoutYearEffects || faultOf(withoutYearEffects)) return `${reach}.`
  const details = `(${formatPValue(without, replicates)}, fitted τ ${formatFittedTau(withoutYearEffects)})`
  if (without <= SIGNIFICANCE === pValue <= SIGNIFICANCE) {
    if (warnings.some(({ code }) => code === 'year-effects-matter'))
      return `${reach}; without survey year effects the test agrees, but τ comes out larger ${details}.`
    return `${reach}, and the test comes out the same way without survey year effects ${details}.`
  }
  const change = without <= SIGNIFICANCE ? 'mortality would seem to vary' : 'the evidence would vanish'
  return `${reach}, and the answer depends on survey year effects: without them ${change} ${details}.`
}

function meaningOfFittedTau({ result: { tau, tauAtBound, profile95, mortality } }: Fit): string {
  if (tauAtBound) {
    const upper = profile95?.[1] ?? null
    const room =
      upper === null
        ? ''
        : ` Values up to ${fixed(upper, 3)} fit nearly as well, and the true τ can lie above that.`
    return `That is not proof that mortality is constant. The fitted τ is biased low, and often ends at its bound when real variation is small beside the surveys' noise.${room}`
  }
  const level = mean(mortality.map(({ baseline }) => baseline))
  return (
    `τ is the standard deviation of natural mortality between years, here around an average of ${significant(level, 2)} a year. ` +
    `At this estimate, survival falls at least ${percent(1 - Math.exp(-tau))} below normal in about one year in six, ` +
    `and at least ${percent(1 - Math.exp(-1.96 * tau))} in one year in 40.`
  )
}

/** The paragraph after the finding. */
export function explanation(fit: Fit): string {
  return withSuspicion(
    fit,
    fit.calibration ? limitsOfCalibration(fit, fit.calibration) : meaningOfFittedTau(fit),
  )
}

/** Adds a doubt to the text if τ is too large to believe. */
export function withSuspicion(fit: Fit, text: string): string {
  const { finding, tau } = verdictOf(fit)
  const level = mean(fit.result.mortality.map(({ baseline }) => baseline))
  return finding === 'varies' && (tau ?? 0) > level
    ? `${text} A τ above mortality itself, which averages ${significant(level, 2)}, is hard to explain by deaths alone: suspect migration, or errors in the catches or surveys.`
    : text
}
