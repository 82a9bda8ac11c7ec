/** Figures of refits to part of the data. */
import type { Ending, LeaveOutFit, Omissions, Retrospective } from '../../../../results/checks'
import type { FitResult } from '../../../../results/fit'
import { namedAxis, wholeAxis } from '../../../../views/nodes'
import { extent, fixed } from '../../../../numbers'
import type { Axis, ChartPoint, ChartSpec, Series, Table } from '../../../../views/tree'

export const ENDING_WORDS: Record<Ending, string> = {
  peak: 'A proper peak',
  'survey-fitted-exactly': 'A survey fitted exactly',
  'cohorts-ran-off': 'Cohorts without limit',
  'mortality-below-zero': 'Mortality below 0',
  failed: 'Did not converge',
}

/** Refits that are no estimates are crossed out. */
export function byEnding(points: (ChartPoint & { ending: Ending })[]): Series[] {
  const groups = [...Map.groupBy(points, ({ ending }) => ending)]
  return groups.map(([ending, own]) => ({
    label: ENDING_WORDS[ending],
    mark: ending === 'peak' ? 'points' : 'crosses',
    colour: ending === 'peak' ? 'accent' : ending === 'cohorts-ran-off' ? 'muted' : 'danger',
    inLegend: groups.length > 1 || ending !== 'peak',
    points: own.map(({ x, y, note }) => ({ x, y, note })),
  }))
}

/** From just under 0, so that a change too small to matter looks small and points at the bound show whole. */
export function tauAxis(label: string, taus: (number | null)[]): Axis {
  const [, most] = extent([0.02, ...taus.map((tau) => tau ?? 0)])
  return { label, min: -0.04 * most, max: 1.15 * most }
}

function omissionSeries(
  refits: LeaveOutFit[],
  place: (tau: number, position: number) => ChartPoint,
): Series[] {
  return byEnding(
    refits.flatMap(({ tau, ending, likelihoodRatio }, position) =>
      tau === null
        ? []
        : { ...place(tau, position), ending, note: `Likelihood ratio ${fixed(likelihoodRatio ?? 0, 1)}` },
    ),
  )
}

export function withoutSurveyChart({ refits }: Omissions, { tau }: FitResult): ChartSpec {
  return {
    x: tauAxis('Fitted τ', [tau, ...refits.map((one) => one.tau)]),
    y: namedAxis(
      'Survey left out',
      refits.map(({ omitted }) => omitted),
    ),
    series: omissionSeries(refits, (x, y) => ({ x, y })),
    rules: [{ axis: 'x', value: tau, label: 'All data' }],
  }
}

export function withoutYearChart({ refits }: Omissions, { tau }: FitResult): ChartSpec {
  const years = refits.map(({ omitted }) => Number(omitted))
  return {
    x: wholeAxis('Year left out', years),
    y: tauAxis('Fitted τ', [tau, ...refits.map((one) => one.tau)]),
    series: omissionSeries(refits, (y, position) => ({ x: years[position], y })),
    rules: [{ axis: 'y', value: tau, label: 'All data' }],
  }
}

export function peelsChart({ peels }: Retrospective, quantity: 'numbers' | 'fishingMortality'): ChartSpec {
  const lines = peels.map((peel, colour): Series => ({
    label: `To ${peel.lastYear}`,
    mark: 'line',
    colour,
    points: peel[quantity].map(({ year, difference }) => ({ x: year, y: 100 * difference })),
  }))
  const ends = lines.map((line, position): Series => ({
    ...line,
    mark: 'points',
    inLegend: false,
    points: line.points.filter(({ x }) => x === peels[position].lastYear),
  }))
  return {
    x: wholeAxis(
      'Year',
      lines.flatMap(({ points }) => points.map(({ x }) => x)),
    ),
    y: { label: `${quantity === 'numbers' ? 'Numbers' : 'Median F'}, % above the whole fit` },
    series: [...lines, ...ends],
    rules: [{ axis: 'y', value: 0 }],
  }
}

export function peelsTable({ peels }: Retrospective): Table {
  return {
    kind: 'table',
    id: 'check-peels',
    title: 'The peels of the retrospective analysis',
    caption: "Differences from the whole fit are relative, and in the peel's last year.",
    detail: true,
    columns: [
      { title: 'Last year' },
      { title: 'Fitted τ', decimals: 3 },
      { title: 'Numbers', decimals: 3 },
      { title: 'Fishing mortality', decimals: 3 },
      { title: 'Ending' },
    ],
    rows: peels.map(({ lastYear, tau, numbers, fishingMortality, ending }) => [
      lastYear,
      tau,
      ...[numbers, fishingMortality].map(
        (series) => series.find(({ year }) => year === lastYear)?.difference ?? null,
      ),
      ENDING_WORDS[ending],
    ]),
  }
}
