/** The headline numbers under each kind of verdict. */
import { capitalised, fixed, grouped, significant, span } from '../../../numbers'
import type { Calibration } from '../../../results/calibration'
import type { FitResult, Interval } from '../../../results/fit'
import { formatPValue } from '../../../results/p-value'
import type { Fit } from '../schema'
import { textbookPValue, verdictOf } from '../../../results/verdict'
import { LEVELS } from '../../../settings/fit'
import type { Facts } from '../../../views/tree'
import {
  fault,
  FITTED_TAU_LABEL,
  formatCorrectedTau,
  formatFittedTau,
  formatInterval,
  TAU_LABEL,
} from './verdict'

type Tile = Facts['items'][number]

const TEST_LABEL = 'Test of constant mortality'

function indicesUsed({ observations, fitted }: FitResult): Tile {
  return {
    label: 'Survey indices used',
    value: grouped(observations),
    detail: span(fitted.map(({ year }) => year)),
  }
}

/** At the level that the settings ask for, and then with the 95% one beneath it. */
function intervalTile(
  kind: string,
  source: string,
  at95: Interval,
  level?: number,
  atLevel?: Interval,
): Tile {
  return atLevel && level !== undefined && level !== LEVELS.usual
    ? {
        label: capitalised(kind.replace('%', `${Number((100 * level).toPrecision(6))}%`)),
        value: formatInterval(atLevel),
        detail: `${source}; at 95%, ${formatInterval(at95)}`,
      }
    : { label: capitalised(kind.replace('%', '95%')), value: formatInterval(at95), detail: source }
}

function calibratedTauTiles(calibration: Calibration, result: FitResult): Tile[] {
  const { interval95, level, interval, tau, pValue, replicates } = calibration
  return [
    {
      label: TAU_LABEL,
      value: formatCorrectedTau(tau),
      detail: `corrected for bias; fitted ${formatFittedTau(result)}${result.tauAtBound ? ', its bound' : ''}`,
    },
    intervalTile('calibrated % interval', 'from simulating this stock', interval95, level, interval),
    {
      label: TEST_LABEL,
      value: formatPValue(pValue, replicates),
      detail: `calibrated on ${replicates} simulations`,
    },
  ]
}

function detectableTile({ detectableTau }: Calibration): Tile {
  return {
    label: 'Smallest detectable τ',
    value: detectableTau === null ? 'none' : significant(detectableTau, 2),
    detail: 'with 80% power',
  }
}

function withoutYearEffects(without: NonNullable<FitResult['withoutYearEffects']>): Tile {
  const reason = fault(without)
  const detail = reason ? `that fit ${reason}` : without.tauAtBound ? 'at its lower bound' : 'for comparison'
  return { label: 'Fitted τ without survey year effects', value: formatFittedTau(without), detail }
}

function provisionalTauTiles(result: FitResult): Tile[] {
  const { profile95, level, profileInterval, tauStandardError, likelihoodRatio } = result
  const precision =
    tauStandardError === null ? 'no standard error' : `standard error ${significant(tauStandardError, 2)}`
  return [
    {
      label: TAU_LABEL,
      value: formatFittedTau(result),
      detail: `fitted; ${result.tauAtBound ? 'at its lower bound' : precision}`,
    },
    ...(profile95
      ? [intervalTile('% profile interval', 'uncalibrated', profile95, level, profileInterval)]
      : []),
    {
      label: TEST_LABEL,
      value: formatPValue(textbookPValue(likelihoodRatio)),
      detail: `likelihood ratio ${fixed(likelihoodRatio, 2)}; uncalibrated`,
    },
  ]
}

/** τ, its interval and its test. */
export function tauTiles({ calibration, result }: Fit): Tile[] {
  return calibration ? calibratedTauTiles(calibration, result) : provisionalTauTiles(result)
}

function provisionalTiles(result: FitResult): Tile[] {
  const { withoutYearEffects: without } = result
  return [...provisionalTauTiles(result), without ? withoutYearEffects(without) : indicesUsed(result)]
}

export function fixedTauTile(result: FitResult): Tile {
  return { label: TAU_LABEL, value: formatFittedTau(result), detail: 'fixed, not estimated' }
}

function fixedTiles(result: FitResult): Tile[] {
  return [
    fixedTauTile(result),
    {
      label: 'Log-likelihood',
      value: fixed(result.logLik, 2),
      detail: `on ${grouped(result.observations)} indices`,
    },
    {
      label: 'Gain over constant mortality',
      value: fixed(result.likelihoodRatio / 2, 2),
      detail: 'in log-likelihood; not a test',
    },
  ]
}

export function voidTauTile(result: FitResult): Tile {
  const label = result.tauFixed ? 'Fixed τ' : FITTED_TAU_LABEL
  return { label, value: formatFittedTau(result), detail: `the fit ${fault(result) ?? ''}` }
}

export function tiles(fit: Fit): Facts {
  const { result, calibration } = fit
  const { finding } = verdictOf(fit)
  const items = (): Tile[] => {
    if (finding === 'void') return [voidTauTile(result), indicesUsed(result)]
    if (finding === 'not-tested') return fixedTiles(result)
    return calibration ? [...tauTiles(fit), detectableTile(calibration)] : provisionalTiles(result)
  }
  return { kind: 'facts', style: 'tiles', items: items() }
}
