/** Does it matter? The accepted assessment beside the same with varying mortality, and the run's own model. */
import { fixed } from '../../../../numbers'
import { TRENDS, type Trend } from '../../../../results/checks'
import {
  consequencesOf,
  type CaseId,
  type CaseOutcome,
  type Consequences,
  type Forecast,
} from '../../../../results/consequences'
import { paragraph, section } from '../../../../views/nodes'
import type { Callout, Colour, Column, Figure, Section, Table } from '../../../../views/tree'
import type { StateSpaceFit } from '../../schema'
import { bandCells, bandColumns, bandSeries, yearAxis } from './bands'
import {
  assumptionsInWords,
  CASE_LABELS,
  consequencesSentence,
  distinctCases,
  peelsInWords,
  referenceLabel,
} from './consequences-words'

export const CONSEQUENCES_SECTION = 'consequences'
const TITLE = 'Does it matter?'

const COLOURS: Record<CaseId, Colour> = { accepted: 'muted', varying: 1, run: 'accent' }
const TREND_LABELS: Record<Trend, string> = { ssb: 'SSB', meanF: 'Mean F', recruits: 'Recruits' }
const DIGITS: Record<Trend, Pick<Column, 'decimals' | 'significant'>> = {
  ssb: { significant: 3 },
  meanF: { decimals: 3 },
  recruits: { significant: 3 },
}

const NOT_ADVICE: Callout = {
  kind: 'callout',
  tone: 'info',
  title: 'This is a sensitivity, not catch advice',
  text: 'The forecast leaves out uncertainty and any harvest rule. A higher M raises a reference F even as the stock grows less productive.',
}

const soundCases = (all: Consequences): CaseOutcome[] => distinctCases(all).filter(({ fault }) => !fault)
const trendsOf = ({ whyNoSsb }: Consequences): Trend[] =>
  TRENDS.filter((trend) => trend !== 'ssb' || whyNoSsb === undefined)

function labelOf({ id }: CaseOutcome, { models }: Consequences): string {
  return `${CASE_LABELS[id]}${models.some(({ sameAs }) => sameAs === id) ? ' (this fit)' : ''}`
}

function overlay(all: Consequences, trend: Trend): Figure {
  const cases = soundCases(all)
  return {
    kind: 'figure',
    id: `consequences-${trend === 'meanF' ? 'mean-f' : trend}`,
    title: `${TREND_LABELS[trend]}, with 95% bands`,
    size: trend === 'ssb' ? 'wide' : 'half',
    chart: {
      x: yearAxis(cases[0][trend]),
      // The last years of a depleted stock would vanish on a plain axis.
      y: { label: TREND_LABELS[trend], ...(trend === 'meanF' ? { min: 0 } : { log: true }) },
      series: cases.flatMap(({ id, [trend]: years }) => [
        {
          label: CASE_LABELS[id],
          mark: 'line' as const,
          colour: COLOURS[id],
          points: years.map(({ year, estimate }) => ({ x: year, y: estimate })),
        },
        { ...bandSeries(years, COLOURS[id]), label: `${CASE_LABELS[id]}: 95% band`, inLegend: false },
      ]),
    },
  }
}

function signedPercent(change: number): string {
  const text = fixed(100 * change, 0)
  return `${Number(text) > 0 ? '+' : ''}${text}%`
}

function lastYearTable(all: Consequences): Table {
  const cases = soundCases(all)
  return {
    kind: 'table',
    id: 'consequences-last-year',
    title: 'The last year, and the retrospective pattern',
    caption: `Changes are from the accepted assessment. ${peelsInWords(all)}`,
    columns: [
      { title: 'Model', wraps: true },
      ...trendsOf(all).flatMap((trend) => {
        const group = `${TREND_LABELS[trend]} in ${cases[0].last[trend]?.year}`
        return [
          { title: 'Estimate', group, ...DIGITS[trend] },
          { title: 'Change', group },
          { title: 'Mohn’s ρ', group, decimals: 2 },
        ]
      }),
    ],
    rows: cases.map((one) => [
      labelOf(one, all),
      ...trendsOf(all).flatMap((trend) => {
        const { estimate = null, change = null } = one.last[trend] ?? {}
        const isBlank = change === null || one.id === 'accepted'
        return [estimate, isBlank ? null : signedPercent(change), one.mohnsRho[trend]]
      }),
    ]),
  }
}

function forecastTable(all: Consequences): Table {
  const { forecastYear: year, whyNoSsb } = all
  const hasSsb = whyNoSsb === undefined
  const options = [
    ...(hasSsb ? [{ key: 'atReferenceF' as const, group: `At ${referenceLabel(all)}` }] : []),
    { key: 'atPresentF' as const, group: 'At the present F' },
  ]
  const quantities: (Column & { of: keyof Forecast })[] = [
    { of: 'meanF', title: 'F', decimals: 3 },
    { of: 'catch', title: 'Catch', significant: 3 },
    ...(hasSsb
      ? [
          { of: 'ssb' as const, title: 'SSB', significant: 3 },
          { of: 'ssbAfter' as const, title: `SSB ${year + 1}`, significant: 3 },
        ]
      : []),
  ]
  return {
    kind: 'table',
    id: 'consequences-forecast',
    title: `Catch${hasSsb ? ' and SSB' : ''} in ${year}`,
    caption: assumptionsInWords(all),
    columns: [
      { title: 'Model', wraps: true },
      { title: 'M', decimals: 2 },
      ...options.flatMap(({ group }) => quantities.map(({ of, ...column }) => ({ ...column, group }))),
    ],
    rows: soundCases(all).map((one) => [
      labelOf(one, all),
      one.meanM,
      ...options.flatMap(({ key }) => quantities.map(({ of }) => one[key]?.[of] ?? null)),
    ]),
  }
}

function byYearTable(all: Consequences): Table {
  const trends = trendsOf(all)
  return {
    kind: 'table',
    id: 'consequences-by-year',
    title: 'The models by year',
    caption: 'Low and high are pointwise 95% limits.',
    detail: true,
    columns: [
      { title: 'Model' },
      { title: 'Year' },
      ...trends.flatMap((trend) => bandColumns(TREND_LABELS[trend], DIGITS[trend])),
    ],
    rows: soundCases(all).flatMap((one) =>
      one.recruits.map(({ year }, t) => [
        CASE_LABELS[one.id],
        year,
        ...trends.flatMap((trend) => bandCells(one[trend][t])),
      ]),
    ),
  }
}

export function consequencesSection(fit: StateSpaceFit): Section {
  if (!fit.consequences) {
    const text =
      'The consequences have not been worked out yet. They show what varying mortality does to the stock’s size, a reference F and next year’s catch.'
    return section(CONSEQUENCES_SECTION, TITLE, [
      paragraph(fit.refusals?.consequences?.message ?? text, 'aside'),
    ])
  }
  const all = consequencesOf(fit.consequences, fit.assumptions)
  const sentence = paragraph(consequencesSentence(all))
  if (soundCases(all).length === 0) return section(CONSEQUENCES_SECTION, TITLE, [sentence])
  return section(CONSEQUENCES_SECTION, TITLE, [
    sentence,
    NOT_ADVICE,
    ...trendsOf(all).map((trend) => overlay(all, trend)),
    lastYearTable(all),
    forecastTable(all),
    byYearTable(all),
  ])
}
