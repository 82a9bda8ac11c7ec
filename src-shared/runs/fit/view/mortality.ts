/** The profile of τ, and mortality year by year. */
import type { FitResult, MortalityBand, ProfilePoint } from '../../../results/fit'
import { headlineMortality, mortalityBandOf, negativeYears } from '../../../results/mortality'
import type { Fit } from '../schema'
import { verdictOf } from '../../../results/verdict'
import { isTauAtBound, PROFILE_CUTOFF } from '../../../settings/model'
import { formatCorrectedTau, formatFittedTau } from './verdict'
import { section, wholeAxis, withoutBlankColumns } from '../../../views/nodes'
import { extent, fixed, significant, span } from '../../../numbers'
import type { Axis, ChartPoint, ChartSpec, Figure, Section, Series, Table } from '../../../views/tree'

/** The profile is cut here, so that its steep tails do not flatten the part that sets the limits. */
const MAX_DEVIANCE = 10

/** A mortality held at 0 is drawn on at least this scale, so that its wobble stays invisible. */
const NEAR_ZERO = 0.05

export function devianceAxis(points: ProfilePoint[]): Axis {
  const [least] = extent([0, ...points.map(({ deviance }) => deviance)])
  return { label: '2 × log-likelihood lost', min: least - 0.5, max: MAX_DEVIANCE }
}

export function profileFigure(result: FitResult): Figure[] {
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
        y: devianceAxis(profile),
        series: [
          { label: 'Profile', mark: 'line', colour: 'accent', points },
          {
            label: `Fitted τ, ${formatFittedTau(result)}`,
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

export function describeAges({ mortalityAges: ages }: FitResult): string {
  if (!ages) return 'The mean over the cohorts that each year has.'
  return ages[0] === ages[1] ? `At age ${ages[0]}.` : `The mean over ages ${span(ages)} in every year.`
}

/** The band that is drawn, and what it means. */
function bandOf(fit: Fit): { years: MortalityBand['years']; meaning: string } {
  const allowed = mortalityBandOf(fit)
  if (allowed) {
    const meaning = `The band allows for any τ up to ${significant(allowed.tau, 2)}, the top of its ${fit.calibration ? 'calibrated' : 'uncalibrated'} interval.`
    return { years: allowed.years, meaning }
  }
  const { result } = fit
  // The band of a τ at its bound is a hairline, which would claim that mortality is known to be constant.
  if (result.tauAtBound && !result.tauFixed)
    return { years: [], meaning: 'There is no band, for want of an upper limit on τ that can be relied on.' }
  const years = headlineMortality(fit).flatMap(({ year, low, high }) =>
    low === null || high === null ? [] : { year, low, high },
  )
  if (years.length === 0) return { years, meaning: 'This fit has no standard errors, so there is no band.' }
  return { years, meaning: result.tauFixed ? '' : 'The band takes τ as known, so it is too narrow.' }
}

function mortalityFigure(fit: Fit, size: Figure['size']): Figure {
  const { result } = fit
  const years = headlineMortality(fit)
  const band = bandOf(fit)
  const points = years.map(({ year, mortality }, row): ChartPoint => {
    const limits = band.years.at(row)
    const note = limits && `95% band ${fixed(limits.low, 3)} to ${fixed(limits.high, 3)}`
    return { x: year, y: mortality, ...(note && { note }) }
  })
  const negative = negativeYears(fit)
  const isAllNearZero = band.years.length === 0 && points.every(({ y }) => Math.abs(y) < NEAR_ZERO)
  const asFitted = `${result.tauFixed ? 'Fixed' : 'Fitted'} τ, ${formatFittedTau(result)}`
  const corrected = years === result.mortality ? null : verdictOf(fit).tau
  const lines: Series[] =
    corrected === null
      ? [{ label: asFitted, mark: 'line', colour: 'accent', points }]
      : [
          { label: `τ = ${formatCorrectedTau(corrected)}`, mark: 'line', colour: 'accent', points },
          {
            label: asFitted,
            mark: 'faint',
            colour: 1,
            points: result.mortality.map(({ year, mortality }) => ({ x: year, y: mortality })),
          },
        ]
  const caption = [
    describeAges(result),
    isTauAtBound(corrected ?? result.tau)
      ? 'With τ at its bound, the line has next to no yearly deviation.'
      : 'Years that the surveys say little about shrink to the baseline.',
    band.meaning,
    negative.length > 0 &&
      'Crosses mark years with mortality below zero at some age, which is not biologically possible.',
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
        years.map(({ year }) => year),
        0.5,
      ),
      y: { label: 'Natural mortality (per year)', ...(isAllNearZero && { min: -NEAR_ZERO, max: NEAR_ZERO }) },
      series: [
        ...lines,
        {
          label: '95% band',
          mark: 'band',
          colour: 'accent',
          points: band.years.map(({ year, low, high }) => ({ x: year, y: low, high })),
        },
        {
          label: 'Baseline',
          mark: 'dashed',
          colour: 'muted',
          points: years.map(({ year, baseline }) => ({ x: year, y: baseline })),
        },
        {
          label: 'Negative',
          mark: 'crosses',
          colour: 'danger',
          points: points.filter(({ x }) => negative.includes(x)),
        },
      ],
      // The rule also keeps zero in view, so that a tiny wobble looks tiny.
      rules: [{ axis: 'y', value: 0 }],
    },
  }
}

function mortalityTable(fit: Fit): Table {
  const { result } = fit
  const years = headlineMortality(fit)
  const band = bandOf(fit)
  const negative = negativeYears(fit)
  return withoutBlankColumns({
    kind: 'table',
    id: 'mortality-by-year',
    title: 'Natural mortality by year',
    caption: `${describeAges(result)} ${band.meaning}`.trim(),
    detail: true,
    columns: [
      { title: 'Year' },
      { title: 'Mortality', decimals: 3 },
      { title: 'Low', group: '95% band', decimals: 3 },
      { title: 'High', group: '95% band', decimals: 3 },
      { title: 'Baseline', decimals: 3 },
      { title: 'Deviation (ε)', decimals: 3 },
      { title: 'At the fitted τ', decimals: 3 },
      { title: 'Note' },
    ],
    rows: years.map(({ year, mortality, baseline }, row) => [
      year,
      mortality,
      band.years.at(row)?.low ?? null,
      band.years.at(row)?.high ?? null,
      baseline,
      mortality - baseline,
      years === result.mortality ? '' : result.mortality[row].mortality,
      negative.includes(year) ? 'Negative at some age' : '',
    ]),
  })
}

export function mortalitySection(fit: Fit): Section {
  const profile = profileFigure(fit.result)
  return section('mortality', 'How much, and when', [
    ...profile,
    mortalityFigure(fit, profile.length > 0 ? 'half' : 'wide'),
    mortalityTable(fit),
  ])
}
