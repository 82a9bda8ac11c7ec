/** The verdict on τ once it is calibrated, in words and headline numbers. */
import type { Calibration } from '../../results/calibration'
import type { FitResult } from '../../results/fit'
import { formatInterval, formatTau, TAU_LABEL } from './verdict'
import { percent, significant } from '../../numbers'
import type { Facts } from '../tree'

const SIGNIFICANCE = 0.05
const CLEAR = 0.01

/** No p-value can be below 1 / (replicates + 1), so that one is only an upper limit. */
function formatCalibratedP(pValue: number, { replicates }: Calibration): string {
  return `p ${pValue < 1.5 / (replicates + 1) ? '≤' : '='} ${significant(pValue, 2)}`
}

/** Whether there is evidence, how large τ may be, and what that means for survival. */
export function verdict(calibration: Calibration): string {
  const { pValue, interval95, tau } = calibration
  const p = formatCalibratedP(pValue, calibration)
  const high = interval95[1]
  const swing = (size: number): string =>
    `${percent(1 - Math.exp(-size))} or more below normal in one year in six`
  if (pValue <= SIGNIFICANCE) {
    const strength = pValue <= CLEAR ? 'clear' : 'some'
    return `There is ${strength} evidence that natural mortality varies from year to year (${p}). Corrected for bias, τ is about ${significant(tau, 2)} (95% interval ${formatInterval(interval95)}), which puts survival ${swing(tau)}.`
  }
  const room =
    high === null
      ? 'They set no upper limit on τ.'
      : `τ could still be as large as ${significant(high, 2)}, which would put survival ${swing(high)}.`
  return `These data give no clear evidence that natural mortality varies from year to year (${p}). ${room}`
}

/** What the data could have missed, and whether year effects decide the answer. */
export function verdictLimits(calibration: Calibration, result: FitResult): string {
  const { withoutYearEffects, warnings } = result
  const { detectableTau, pValue, pValueWithoutYearEffects: without } = calibration
  const reach =
    detectableTau === null
      ? 'These data could not be relied on to detect variation of any size'
      : `These data could not be relied on to detect a τ below ${significant(detectableTau, 2)}`
  if (without === undefined || !withoutYearEffects?.identified || !withoutYearEffects.converged)
    return `${reach}.`
  const details = `(${formatCalibratedP(without, calibration)}, fitted τ ${formatTau(withoutYearEffects)})`
  if (without <= SIGNIFICANCE === pValue <= SIGNIFICANCE) {
    if (warnings.some(({ code }) => code === 'year-effects-matter'))
      return `${reach}; without survey year effects the test agrees, but τ comes out larger ${details}.`
    return `${reach}, and the test comes out the same way without survey year effects ${details}.`
  }
  const change = without <= SIGNIFICANCE ? 'mortality would seem to vary' : 'the evidence would vanish'
  return `${reach}, and the answer depends on survey year effects: without them ${change} ${details}.`
}

export function calibratedTiles(calibration: Calibration, result: FitResult): Facts['items'] {
  const { interval95, tau, pValue, detectableTau, replicates } = calibration
  return [
    {
      label: TAU_LABEL,
      value: significant(tau, 2),
      detail: `corrected for bias; fitted ${formatTau(result)}${result.tauAtBound ? ', its bound' : ''}`,
    },
    {
      label: 'Calibrated 95% interval',
      value: formatInterval(interval95),
      detail: 'from simulating this stock',
    },
    {
      label: 'Test of constant mortality',
      value: formatCalibratedP(pValue, calibration),
      detail: `calibrated on ${replicates} simulations`,
    },
    {
      label: 'Smallest detectable τ',
      value: detectableTau === null ? 'none' : significant(detectableTau, 2),
      detail: 'with 80% power',
    },
  ]
}
