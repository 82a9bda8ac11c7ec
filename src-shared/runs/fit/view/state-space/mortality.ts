/** Natural mortality by year and by age, against the assumed. */
import { significant } from '../../../../numbers'
import type { CohortValue, YearEstimate, StateSpaceResult } from '../../../../results/fit'
import { headlineMortality, mortalityBandOf } from '../../../../results/mortality'
import { verdictOf } from '../../../../results/verdict'
import { isTauAtBound } from '../../../../settings/model'
import { mean } from '../../../../statistics'
import { PALETTES } from '../../../../views/chart/palette'
import { section, wholeAxis, withoutBlankColumns } from '../../../../views/nodes'
import type { Figure, Section, Series, Table } from '../../../../views/tree'
import type { StateSpaceFit } from '../../schema'
import { describeAges, profileFigure } from '../mortality'
import { bandChart, yearAxis } from './bands'
import { ratesTable } from './stock'

const RATE_LABEL = 'Natural mortality (per year)'

/** Rates that are the same but for rounding. */
const isSame = (a: number, b: number): boolean => Math.abs(a - b) < 1e-9

function isAsAssumed({ mortality, model }: StateSpaceResult): boolean {
  return model.deviations === 'none' && mortality.every((one) => isSame(one.mortality, one.assumed ?? NaN))
}

/** Whether a level or a covariate moves mortality from the assumed before any deviation does. */
function hasBaseline({ mortality, model }: StateSpaceResult): boolean {
  return model.deviations !== 'none' && mortality.some((one) => !isSame(one.baseline, one.assumed ?? NaN))
}

const isCorrected = (fit: StateSpaceFit): boolean => headlineMortality(fit) !== fit.result.mortality

/** Mortality with the band that is drawn, and what that band means. */
function withBand(fit: StateSpaceFit): { years: YearEstimate[]; meaning: string } {
  const { result } = fit
  const allowed = mortalityBandOf(fit)
  const hasWidth = result.mortality.some(({ low, high }) => (high ?? 0) - (low ?? 0) > 1e-9)
  // At τ's bound the band would be a hairline, which would claim that mortality is known to be constant.
  const isHairline =
    !result.tauFixed && isTauAtBound(isCorrected(fit) ? (verdictOf(fit).tau ?? 0) : result.tau)
  const years = headlineMortality(fit).map(({ year, mortality, low, high }, t) => ({
    ...(allowed?.years[t] ?? (hasWidth && !isHairline ? { low, high } : { low: null, high: null })),
    year,
    estimate: mortality,
  }))
  const meaning = (): string => {
    if (allowed)
      return `${isCorrected(fit) ? 'The line is at the corrected τ. ' : ''}The band allows for any τ up to ${significant(allowed.tau, 2)}, the top of its ${fit.calibration ? 'calibrated' : 'uncalibrated'} interval${result.model.estimateM ? ', and for the uncertainty of the level' : ''}.`
    if (isHairline) return 'There is no band, for want of an upper limit on τ.'
    if (hasWidth) return 'The band includes the uncertainty of the parameters.'
    return result.mortality[0].low === null ? 'This fit has no standard errors, so there is no band.' : ''
  }
  return { years, meaning: meaning() }
}

function byYearFigure(fit: StateSpaceFit, size: Figure['size']): Figure {
  const { result } = fit
  const { years, meaning } = withBand(fit)
  const line = (label: string, key: 'assumed' | 'baseline', colour: Series['colour']): Series => ({
    label,
    mark: 'dashed',
    colour,
    points: headlineMortality(fit).map((one) => ({ x: one.year, y: one[key] ?? NaN })),
  })
  const asAssumed = isAsAssumed(result)
  const chart = bandChart(asAssumed ? 'Assumed' : isCorrected(fit) ? 'At the corrected τ' : 'Fitted', years, {
    label: RATE_LABEL,
  })
  const negative = headlineMortality(fit)
    .filter((one) => one.negative)
    .map((one) => ({ x: one.year, y: one.mortality }))
  const caption = [
    describeAges(result),
    asAssumed ? 'It is taken as known.' : meaning,
    hasBaseline(result) &&
      `The baseline is the assumed at the fitted level${result.beta ? ', with the covariates' : ''}.`,
    negative.length > 0 && 'Crosses mark years with mortality below zero at some age, which is not possible.',
  ]
  return {
    kind: 'figure',
    id: 'mortality',
    title: 'Natural mortality by year',
    caption: caption.filter(Boolean).join(' '),
    size,
    chart: {
      ...chart,
      series: [
        ...chart.series,
        ...(asAssumed ? [] : [line('Assumed', 'assumed', 1)]),
        ...(hasBaseline(result) ? [line('Baseline', 'baseline', 'muted')] : []),
        { label: 'Negative', mark: 'crosses', colour: 'danger', points: negative },
      ],
      rules: [{ axis: 'y', value: 0 }],
    },
  }
}

function byYearTable(fit: StateSpaceFit): Table {
  const { result } = fit
  const { years, meaning } = withBand(fit)
  return withoutBlankColumns({
    kind: 'table',
    id: 'mortality-by-year',
    title: 'Natural mortality by year',
    caption: `${describeAges(result)} ${meaning}`.trim(),
    detail: true,
    columns: [
      { title: 'Year' },
      { title: 'Mortality', decimals: 3 },
      ...['Low', 'High'].map((title) => ({ title, group: '95% band', decimals: 3 })),
      ...['Assumed', 'Baseline', 'Deviation (ε)'].map((title) => ({ title, decimals: 3 })),
    ],
    rows: headlineMortality(fit).map(({ year, mortality, assumed = null, baseline }, t) => [
      year,
      mortality,
      years[t].low ?? '',
      years[t].high ?? '',
      assumed,
      hasBaseline(result) ? baseline : '',
      result.model.deviations === 'none' || isCorrected(fit) ? '' : result.epsilon[year],
    ]),
  })
}

/** The cells for which the stock gives a mortality, by age. */
function besideAssumed({
  result,
  data,
}: StateSpaceFit): [age: number, (CohortValue & { assumed: number })[]][] {
  const known = data.stock.mortality
  const table = typeof known === 'number' ? [] : (known?.cells ?? [])
  const given = new Map(table.map(({ year, age, value }) => [`${year} ${age}`, value]))
  const cells = result.naturalMortality.flatMap((cell) => {
    const assumed = typeof known === 'number' ? known : (given.get(`${cell.year} ${cell.age}`) ?? null)
    return assumed === null ? [] : { ...cell, assumed }
  })
  return [...Map.groupBy(cells, ({ age }) => age)]
}

function byAgeFigures(fit: StateSpaceFit): Figure[] {
  const { result } = fit
  const { byAge, deviations, varyingAges, structure } = result.model
  const ages = besideAssumed(fit)
  const means = (
    label: string,
    key: 'value' | 'assumed',
    mark: Series['mark'],
    colour: Series['colour'],
  ): Series => ({
    label,
    mark,
    colour,
    points: ages.map(([age, cells]) => ({ x: age, y: mean(cells.map((cell) => cell[key])) })),
  })
  const atAge: Figure = {
    kind: 'figure',
    id: 'mortality-at-age',
    title: 'Natural mortality at age',
    caption: 'The mean over the years.',
    size: 'half',
    chart: {
      x: wholeAxis('Age', structure.ages, 0.3),
      y: { label: RATE_LABEL },
      series: isAsAssumed(result)
        ? [means('Assumed', 'assumed', 'line', 'accent')]
        : [means('Fitted', 'value', 'line', 'accent'), means('Assumed', 'assumed', 'dashed', 1)],
      rules: [{ axis: 'y', value: 0 }],
    },
  }
  if (!byAge || deviations === 'none') return [atAge]
  const varying = ages.filter(([age]) => age >= varyingAges[0] && age <= varyingAges[1])
  const byYearAndAge: Figure = {
    kind: 'figure',
    id: 'mortality-by-year-and-age',
    title: 'Natural mortality by year and age',
    caption: 'Each age has its own deviations. At 1, its mortality is as assumed.',
    size: 'half',
    chart: {
      x: yearAxis(result.mortality),
      y: { label: 'Fitted over assumed' },
      series: varying.map(([age, cells], colour) => ({
        label: `Age ${age}`,
        mark: colour < PALETTES.light.series.length ? 'line' : 'dashed',
        colour,
        points: cells.map(({ year, value, assumed }) => ({
          x: year,
          y: value / assumed,
          note: `M = ${significant(value)}`,
        })),
      })),
      rules: [{ axis: 'y', value: 1 }],
    },
  }
  return [byYearAndAge, atAge]
}

function differsByAge({ naturalMortality }: StateSpaceResult): boolean {
  const years = [...Map.groupBy(naturalMortality, ({ year }) => year).values()]
  return years.some((cells) => cells.some(({ value }) => !isSame(value, cells[0].value)))
}

export function mortalitySection(fit: StateSpaceFit): Section {
  const { result } = fit
  const isByAge = differsByAge(result)
  const others = [...profileFigure(result), ...(isByAge ? byAgeFigures(fit) : [])]
  return section(
    'mortality',
    result.model.deviations === 'none' ? 'Natural mortality' : 'How much, and when',
    [
      byYearFigure(fit, others.length % 2 === 1 ? 'half' : 'wide'),
      ...others,
      byYearTable(fit),
      ...(isByAge
        ? [ratesTable('mortality-table', 'Natural mortality at age', result.naturalMortality)]
        : []),
    ],
  )
}
