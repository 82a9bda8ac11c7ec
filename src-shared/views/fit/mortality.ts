/** The profile of τ, and mortality year by year. */
import type { FitResult } from '../../results/fit'
import { isTauAtBound, PROFILE_CUTOFF } from '../../settings/model'
import { formatTau } from './verdict'
import { section, wholeAxis, withoutBlankColumns } from '../nodes'
import { fixed } from '../../numbers'
import type { ChartPoint, ChartSpec, Figure, Section, Table } from '../tree'

/** The profile is cut here, so that its steep tails do not flatten the part that sets the limits. */
export const MOST_DEVIANCE = 10

function profileFigure(result: FitResult): Figure[] {
  const { profile, profile95 } = result
  if (!profile?.length) return []
  const points = profile.map(({ tau, deviance }) => ({ x: tau, y: deviance })).sort((a, b) => a.x - b.x)
  const limits = [...(profile95 ?? [])].flatMap((limit) =>
    limit === null || isTauAtBound(limit) ? [] : [limit],
  )
  const rules: ChartSpec['rules'] = [
    { axis: 'y', value: PROFILE_CUTOFF, label: '95% cutoff' },
    ...limits.map((value) => ({ axis: 'x' as const, value, label: fixed(value, 3) })),
  ]
  return [
    {
      kind: 'figure',
      id: 'profile',
      title: 'Profile likelihood of τ',
      caption: `Each τ is held while all else is refitted; lower is a better fit. Values under the cutoff of ${fixed(PROFILE_CUTOFF, 2)} form the uncalibrated 95% interval.`,
      size: 'half',
      chart: {
        x: { label: 'Yearly variation in mortality (τ)', min: 0 },
        y: { label: '2 × log-likelihood lost', min: -0.5, max: MOST_DEVIANCE },
        series: [
          { label: 'Profile', mark: 'line', colour: 'accent', points },
          {
            label: `Estimate, ${formatTau(result)}`,
            mark: 'points',
            colour: 1,
            points: [{ x: result.tau, y: 0 }],
          },
        ],
        rules,
      },
    },
  ]
}

function mortalityFigure({ mortality, tauAtBound }: FitResult, size: Figure['size']): Figure {
  const band = mortality.flatMap(({ year, low, high }) =>
    low === null || high === null ? [] : [{ x: year, y: low, high }],
  )
  const line = (years: typeof mortality): ChartPoint[] =>
    years.map(({ year, mortality: y, low, high }) => ({
      x: year,
      y,
      ...(low !== null && high !== null && { note: `95% band ${fixed(low, 3)} to ${fixed(high, 3)}` }),
    }))
  const negative = mortality.filter((year) => year.negative)
  const caption = [
    'The mean over the modelled ages.',
    tauAtBound
      ? 'With τ at its bound, the model allows next to no yearly deviation.'
      : 'Years that the surveys say little about shrink to the baseline.',
    band.length === 0 ? 'This fit has no standard errors, so there is no band.' : '',
    negative.length > 0
      ? 'Crosses mark years with mortality below zero at some age, which is not biologically possible.'
      : '',
  ]
  return {
    kind: 'figure',
    id: 'mortality',
    title: 'Natural mortality by year',
    caption: caption.filter(Boolean).join(' '),
    size,
    chart: {
      x: wholeAxis(
        'Year',
        mortality.map(({ year }) => year),
        0.5,
      ),
      y: { label: 'Natural mortality (per year)' },
      series: [
        { label: 'Estimate', mark: 'line', colour: 'accent', points: line(mortality) },
        { label: '95% band', mark: 'band', colour: 'accent', points: band },
        {
          label: 'Baseline',
          mark: 'dashed',
          colour: 'muted',
          points: mortality.map(({ year, baseline }) => ({ x: year, y: baseline })),
        },
        { label: 'Negative', mark: 'crosses', colour: 'danger', points: line(negative) },
      ],
      // The rule also keeps zero in view, so that a tiny wobble looks tiny.
      rules: [{ axis: 'y', value: 0 }],
    },
  }
}

function mortalityTable({ mortality }: FitResult): Table {
  return {
    kind: 'table',
    id: 'mortality-by-year',
    title: 'Natural mortality by year',
    detail: true,
    columns: [
      { title: 'Year' },
      { title: 'Mortality', decimals: 3 },
      { title: 'Low', group: '95% band', decimals: 3 },
      { title: 'High', group: '95% band', decimals: 3 },
      { title: 'Baseline', decimals: 3 },
      { title: 'Deviation (ε)', decimals: 3 },
      { title: 'Note' },
    ],
    rows: mortality.map(({ year, mortality: value, low, high, baseline, negative }) => [
      year,
      value,
      low,
      high,
      baseline,
      value - baseline,
      negative ? 'Negative at some age' : '',
    ]),
  }
}

export function mortalitySection(result: FitResult): Section {
  const profile = profileFigure(result)
  return section('mortality', 'How much, and when', [
    ...profile,
    mortalityFigure(result, profile.length > 0 ? 'half' : 'wide'),
    withoutBlankColumns(mortalityTable(result)),
  ])
}
