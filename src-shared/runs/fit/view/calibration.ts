/** How a calibration came to its numbers, beside the textbook ones. */
import type { Calibration } from '../../../results/calibration'
import type { FitResult } from '../../../results/fit'
import { pValueCell } from '../../../results/p-value'
import type { Fit } from '../schema'
import { faultOf, textbookPValue } from '../../../results/verdict'
import { paragraph, section } from '../../../views/nodes'
import { counted, grouped } from '../../../numbers'
import type { Figure, Section, Table } from '../../../views/tree'

function comparison(calibration: Calibration, result: FitResult): Table {
  const { interval95, monteCarloError: error } = calibration
  const [low, high] = result.profile95 ?? [null, null]
  return {
    kind: 'table',
    id: 'calibration',
    title: 'Calibrated and textbook results',
    caption:
      'The Monte Carlo error is the standard error that comes from simulating only so many data sets. The textbook column holds the fitted τ, the profile interval and the likelihood-ratio test; they understate τ.',
    columns: [
      { title: 'Result' },
      { title: 'Calibrated', decimals: 3 },
      { title: 'Monte Carlo error', decimals: 3 },
      { title: 'Textbook', decimals: 3 },
    ],
    rows: [
      ['τ: corrected, and as fitted', calibration.tau, error.tau, result.tau],
      ['Lower 95% limit', interval95[0], error.low, low],
      ['Upper 95% limit', interval95[1] ?? 'none', error.high, result.profile95 ? (high ?? 'none') : null],
      [
        'p-value for τ = 0',
        pValueCell(calibration.pValue, calibration.replicates),
        error.pValue,
        pValueCell(textbookPValue(result.likelihoodRatio)),
      ],
      ['Smallest detectable τ', calibration.detectableTau ?? 'none', error.detectableTau, null],
    ],
  }
}

function curveFigure({ curve, interval95: [low, high] }: Calibration): Figure {
  const points = curve.map(({ tau, share, replicates }) => ({
    x: tau,
    y: 100 * share,
    note: counted(replicates, 'simulated data set'),
  }))
  const limits = [low, high].flatMap((value) => (value === null ? [] : { axis: 'x' as const, value }))
  return {
    kind: 'figure',
    id: 'calibration-curve',
    title: 'The real data among simulated ones',
    caption:
      'A τ is rejected when the real data look more variable than nearly all data simulated with it, or than hardly any. The curve crosses 50% at the bias-corrected estimate; the upright lines are the 95% limits.',
    size: 'wide',
    chart: {
      x: { label: 'True τ in the simulation', min: 0 },
      y: { label: 'Less variable than the real data (%)', min: 0, max: 100 },
      series: [
        { label: 'Share', mark: 'line', colour: 'accent', points, inLegend: false },
        { label: 'Simulated', mark: 'points', colour: 'accent', points, inLegend: false },
      ],
      rules: [{ axis: 'y', value: 50, colour: 'muted' }, ...limits],
    },
  }
}

/** A void fit has no finding to be sure of. */
export function calibrationSections({ calibration, result }: Fit): Section[] {
  if (!calibration || faultOf(result)) return []
  const { refits, failed, seed } = calibration
  const failures = failed === 0 ? 'all converged' : `${grouped(failed)} did not converge and were left out`
  return [
    section('calibration', 'How sure is that?', [
      comparison(calibration, result),
      curveFigure(calibration),
      paragraph(`From ${counted(refits, 'refit')} with seed ${seed}; ${failures}.`, 'aside'),
    ]),
  ]
}
