/** Figures of the likelihood's shape, and of the method itself. */
import type {
  Correlations,
  LaplaceError,
  MortalityProfile,
  Restarts,
  SelfTest,
} from '../../../../results/checks'
import type { FitResult } from '../../../../results/fit'
import { PROFILE_CUTOFF } from '../../../../settings/model'
import { byEnding, tauAxis } from './stability'
import { namedAxis, wholeAxis } from '../../../../views/nodes'
import { counted, extent, fixed, grouped } from '../../../../numbers'
import type { Axis, ChartSpec, Series, Table } from '../../../../views/tree'

const BINS = 24

/** An axis around 0 that is at least this wide each way, so that rounding error is not drawn as a pattern. */
function aroundZero(label: string, values: number[], least: number): Axis {
  const [low, high] = extent([-least, least, ...values])
  const margin = 0.08 * (high - low)
  return { label, min: low - margin, max: high + margin }
}

export function restartsChart({ restarts }: Restarts, hasTau = true): ChartSpec {
  const ended = restarts.flatMap(({ tau, gain, ending }, position) =>
    tau === null || gain === null
      ? []
      : { x: position + 1, y: gain, ending, ...(hasTau && { note: `τ = ${fixed(tau, 3)}` }) },
  )
  return {
    x: wholeAxis('Restart', [1, restarts.length]),
    y: aroundZero(
      'Log-likelihood above the fit',
      ended.map(({ y }) => y),
      1,
    ),
    series: byEnding(ended),
    rules: [{ axis: 'y', value: 0 }],
  }
}

/** Rows are numbered, so that the columns need no names. */
export function correlationsChart({ parameters, matrix }: Correlations): ChartSpec {
  const cells = matrix.flatMap((row, i) =>
    row.map((size, j) => ({ x: j, y: i, size, note: `${parameters[i]} and ${parameters[j]}` })),
  )
  const bubbles = (
    label: string,
    colour: Series['colour'],
    keep: (cell: (typeof cells)[number]) => boolean,
  ): Series => ({
    label,
    mark: 'bubbles',
    colour,
    points: cells.filter(keep),
  })
  return {
    x: namedAxis(
      'Parameter',
      parameters.map((_, position) => String(position + 1)),
    ),
    y: namedAxis(
      'Parameter',
      parameters.map((name, position) => `${position + 1}. ${name}`),
      0.9,
    ),
    series: [
      bubbles('Positive', 0, ({ x, y, size }) => x !== y && size >= 0),
      bubbles('Negative', 1, ({ size }) => size < 0),
      bubbles('With itself (1)', 'muted', ({ x, y }) => x === y),
    ],
  }
}

function alongM(
  { points }: MortalityProfile,
  fit: FitResult,
  isKnown: boolean,
  key: 'deviance' | 'tau',
  y: Axis,
): ChartSpec {
  const line = points.map((point) => ({ x: point.M, y: point[key] }))
  return {
    x: { label: isKnown ? 'M, added to the known mortality' : 'M' },
    y,
    series: [{ label: y.label, mark: 'line', colour: 'accent', inLegend: false, points: line }],
    rules: [
      { axis: 'x', value: fit.M, label: 'The fit' },
      ...(key === 'deviance' ? [{ axis: 'y' as const, value: PROFILE_CUTOFF, label: '95%' }] : []),
    ],
  }
}

export function mortalityProfileChart(
  profile: MortalityProfile,
  fit: FitResult,
  isKnown: boolean,
): ChartSpec {
  const max = 1.1 * extent([PROFILE_CUTOFF, ...profile.points.map(({ deviance }) => deviance)])[1]
  return alongM(profile, fit, isKnown, 'deviance', { label: 'Deviance', min: 0, max })
}

export function tauByMortalityChart(profile: MortalityProfile, fit: FitResult, isKnown: boolean): ChartSpec {
  return alongM(
    profile,
    fit,
    isKnown,
    'tau',
    tauAxis(
      'Fitted τ',
      profile.points.map(({ tau }) => tau),
    ),
  )
}

export function laplaceChart({ points, draws }: LaplaceError, fit: FitResult): ChartSpec {
  const band = points.map(({ tau, error, monteCarloError }) => ({
    x: tau,
    y: error - 2 * monteCarloError,
    high: error + 2 * monteCarloError,
  }))
  const sampled = points.map(({ tau, error, effectiveDraws }) => ({
    x: tau,
    y: error,
    note: `${grouped(Math.round(effectiveDraws))} effective draws of ${grouped(draws)}`,
  }))
  return {
    x: tauAxis(
      'Fitted τ',
      points.map(({ tau }) => tau),
    ),
    y: aroundZero(
      'Error in log-likelihood',
      band.flatMap(({ y, high }) => [y, high]),
      0.05,
    ),
    series: [
      { label: 'Error', mark: 'points', colour: 'accent', points: sampled },
      { label: 'Two Monte Carlo errors', mark: 'band', colour: 'accent', points: band },
    ],
    rules: [
      { axis: 'y', value: 0 },
      { axis: 'x', value: fit.tau, label: 'The fit' },
    ],
  }
}

export function selfTestChart({ taus }: SelfTest, fit: FitResult): ChartSpec {
  const x = { ...tauAxis('Fitted τ of the refit', [fit.tau, ...taus]), min: 0 }
  const barWidth = (x.max ?? 1) / BINS
  const bins = [...Map.groupBy(taus, (tau) => Math.floor(tau / barWidth))].sort(([a], [b]) => a - b)
  const points = bins.map(([bin, own]) => ({
    x: (bin + 0.5) * barWidth,
    y: own.length,
    note: counted(own.length, 'refit'),
  }))
  return {
    x,
    y: { label: 'Simulated data sets', min: 0, max: 1.2 * extent([1, ...points.map(({ y }) => y)])[1] },
    series: [{ label: 'Refits', mark: 'bars', colour: 'accent', inLegend: false, barWidth, points }],
    rules: [{ axis: 'x', value: fit.tau, label: 'Simulated at' }],
  }
}

export function selfTestTable({ parameters }: SelfTest): Table {
  const titles = ['Median', '5%', '95%']
  return {
    kind: 'table',
    id: 'check-self-test-parameters',
    title: 'The parameters in the self-test',
    detail: true,
    columns: [
      { title: 'Parameter' },
      { title: 'Simulated at', significant: 3 },
      ...titles.map((title) => ({ title, group: 'Refits', significant: 3 })),
    ],
    rows: parameters.map(({ name, truth, median, low, high }) => [name, truth, median, low, high]),
  }
}
