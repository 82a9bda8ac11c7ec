import type { StudyRun } from '../schema'
import { BOUNDS } from '../../../settings/parameters'
import { paragraph, section } from '../../../views/nodes'
import { counted, extent, fixed, grouped, percent } from '../../../numbers'
import { outcomeName, outcomesOf, successes, varyingKeys, type Outcome } from './scenarios'
import type { Figure, Section } from '../../../views/tree'

/** More than this many are no help to the eye, and slow to draw. */
const MAX_HISTOGRAMS = 48

function tallestBar(scenario: Outcome): number {
  return (
    (100 * extent([scenario.atBound, ...scenario.histogram.counts])[1]) / Math.max(1, successes(scenario))
  )
}

/** Scenarios of one true τ share a scale, with room for a label. It moves in steps, to stay calm as they fill. */
function topOfScale(scenario: Outcome, all: Outcome[]): number {
  const [, tallest] = extent(all.filter(({ truth }) => truth.tau === scenario.truth.tau).map(tallestBar))
  return 10 * Math.max(1, Math.ceil((1.15 * tallest) / 10))
}

function histogram(scenario: Outcome, id: string, title: string, top: number): Figure {
  const {
    truth,
    atBound,
    histogram: { width, counts },
  } = scenario
  const share = (count: number): number => (100 * count) / Math.max(1, successes(scenario))
  const bars = counts.flatMap((count, bin) => {
    const range = `${fixed(bin * width, 3)} ${bin === counts.length - 1 ? 'or more' : `to ${fixed((bin + 1) * width, 3)}`}`
    return count === 0
      ? []
      : [{ x: (bin + 0.5) * width, y: share(count), note: `${counted(count, 'fit')}, ${range}` }]
  })
  const spike = { x: BOUNDS.tau, y: share(atBound), note: `${counted(atBound, 'fit')} at the bound` }
  const boundShare = scenario.shareAtBound
  return {
    kind: 'figure',
    id,
    title,
    caption:
      boundShare === null
        ? 'No estimates.'
        : `${counted(successes(scenario), 'fit')}; ${atBound === 0 ? 'none' : percent(boundShare)} at the bound.`,
    size: 'small',
    chart: {
      x: {
        label: 'Estimate of τ',
        min: -width,
        max: extent([counts.length * width, 1.1 * truth.tau])[1],
      },
      y: { label: 'Share of fits (%)', min: 0, max: top },
      series: [
        {
          label: 'At the bound',
          mark: 'bars',
          colour: 1,
          barWidth: 0.8 * width,
          inLegend: false,
          points: [spike],
        },
        {
          label: 'Off the bound',
          mark: 'bars',
          colour: 'accent',
          barWidth: width,
          inLegend: false,
          points: bars,
        },
      ],
      rules: [{ axis: 'x', value: truth.tau, label: 'true τ' }],
    },
  }
}

export function histogramSection(study: StudyRun): Section {
  const keys = varyingKeys(study.design)
  const scenarios = outcomesOf(study)
  const shown = scenarios.slice(0, MAX_HISTOGRAMS)
  const rest =
    shown.length < scenarios.length
      ? ` Only the first ${shown.length} of ${grouped(scenarios.length)} are drawn.`
      : ''
  return section('histograms', 'Spread of the estimates', [
    paragraph(
      `The orange bar holds the fits that ended at the bound, finding no variation. The dashed line is the true τ.${rest}`,
      'aside',
    ),
    ...shown.map((scenario, position) =>
      histogram(
        scenario,
        `histogram-${position + 1}`,
        outcomeName(scenario, keys),
        topOfScale(scenario, shown),
      ),
    ),
  ])
}
