/** SSB, mean F and recruits of several fits, where at least one is a state-space fit. */
import { capitalised, extent, listed, significant } from '../../numbers'
import type { YearEstimate } from '../../results/fit'
import { faultOf } from '../../results/verdict'
import { ageRangeInWords } from '../../settings/structure-text'
import { mean } from '../../statistics'
import { paragraph } from '../../views/nodes'
import type { Figure, Series, Table, ViewNode } from '../../views/tree'
import { isStateSpace, type FitRun } from '../fit/schema'
import { bandSeries, yearAxis } from '../fit/view/state-space/bands'
import { nameRuns, overlay } from './overlay'

/** More bands than this would hide the lines. */
const MAX_BANDS = 3

type Ages = [number, number]

interface Trajectories extends Record<'ssb' | 'meanF' | 'recruits', YearEstimate[]> {
  meanFAges: Ages
  recruitAge: number
}

const withoutBand = (year: number, estimate: number): YearEstimate => ({
  year,
  estimate,
  low: null,
  high: null,
})

/** The cohort model has no plus group, so it has no SSB, and its F is over those of the `wanted` ages that it has. */
function trajectoriesOf(run: FitRun, wanted: Ages): Trajectories {
  if (isStateSpace(run)) {
    const { ssb = [], meanF, recruits, model } = run.result
    return { ssb, meanF, recruits, meanFAges: model.structure.meanFAges, recruitAge: model.structure.ages[0] }
  }
  const { result, data } = run
  const hasAges = data.stock.catch.axis === 'age'
  const rates = result.fishingMortality.filter(({ age }) => hasAges && age >= wanted[0] && age <= wanted[1])
  const meanFAges = extent(rates.map(({ age }) => age))
  const [recruitAge] = extent(result.numbers.map(({ age }) => age))
  const byYear = (a: YearEstimate, b: YearEstimate): number => a.year - b.year
  return {
    ssb: [],
    meanF: [...Map.groupBy(rates, ({ year }) => year)]
      .filter(([, cells]) => cells.length === meanFAges[1] - meanFAges[0] + 1)
      .map(([year, cells]) => withoutBand(year, mean(cells.map(({ value }) => value))))
      .sort(byYear),
    recruits: result.numbers
      .filter(({ age }) => hasAges && age === recruitAge)
      .map(({ year, value }) => withoutBand(year, value))
      .sort(byYear),
    meanFAges,
    recruitAge,
  }
}

const SERIES = [
  { key: 'ssb', id: 'ssb', title: 'Spawning stock biomass (SSB)', label: 'SSB' },
  { key: 'meanF', id: 'mean-f', title: 'Mean fishing mortality', label: 'Mean F' },
  { key: 'recruits', id: 'recruits', title: 'Recruits', label: 'Recruits' },
] as const
type SeriesKey = (typeof SERIES)[number]['key']

/** The ages of each run's series, with those that agree named together. */
function agesOf(runs: FitRun[], all: Trajectories[], key: SeriesKey): string {
  if (key === 'ssb') return ''
  const groups = Map.groupBy(
    runs.flatMap(({ id }, run) => (all[run][key].length > 0 ? { id, ...all[run] } : [])),
    ({ meanFAges, recruitAge }) => ageRangeInWords(key === 'meanF' ? meanFAges : [recruitAge, recruitAge]),
  )
  const parts = [...groups].map(([ages, same]) => (groups.size > 1 ? `${ages} in ${nameRuns(same)}` : ages))
  return `${key === 'meanF' ? 'Over' : 'At'} ${listed(parts)}.`
}

function figures(runs: FitRun[], all: Trajectories[]): Figure[] {
  const shown = SERIES.filter(({ key }) => all.some((one) => one[key].length > 0))
  return shown.map(({ key, id, title, label }, position) => {
    const lines = overlay(runs, (run) =>
      all[runs.indexOf(run)][key].map(({ year, estimate }) => ({ x: year, y: estimate })),
    )
    const bands = all
      .map((one, colour): Series => ({
        ...bandSeries(one[key], colour),
        label: `${runs[colour].id}: 95% band`,
        inLegend: false,
      }))
      .filter(({ points }) => points.length > 0)
    const hasBands = bands.length > 0 && bands.length <= MAX_BANDS
    return {
      kind: 'figure',
      id,
      title,
      caption: `${agesOf(runs, all, key)} ${hasBands ? 'The bands are pointwise 95% limits.' : ''}`.trim(),
      size: position === 0 && shown.length % 2 === 1 ? 'wide' : 'half',
      chart: {
        x: yearAxis(all.flatMap((one) => one[key])),
        y: { label, min: 0 },
        series: [...lines, ...(hasBands ? bands : [])],
      },
    }
  })
}

/** In the last year for which they all have a catch. */
function lastYearTable(runs: FitRun[], all: Trajectories[]): Table {
  const [year] = extent(runs.map(({ data }) => extent(data.stock.catch.cells.map((cell) => cell.year))[1]))
  const cell = (years: YearEstimate[]): string | null => {
    const one = years.find((other) => other.year === year)
    if (!one) return null
    const { estimate, low, high } = one
    return `${significant(estimate)}${low === null || high === null ? '' : ` (${significant(low)} to ${significant(high)})`}`
  }
  return {
    kind: 'table',
    id: 'stock-by-year',
    title: `The stock in ${year}`,
    caption: `With 95% limits. With drift or the level of mortality free, the size of a stock is loosely known, so compare sizes by their limits. Mean F is ${agesOf(runs, all, 'meanF').replace('Over', 'over')}`,
    columns: [{ title: 'Run' }, ...SERIES.map(({ label }) => ({ title: label, wraps: true }))],
    rows: runs.map(({ id }, run) => [id, ...SERIES.map(({ key }) => cell(all[run][key]))]),
  }
}

export function stockNodes(runs: FitRun[]): ViewNode[] {
  const first = runs.find(isStateSpace)
  if (!first) return []
  const all = runs.map((run) => trajectoriesOf(run, first.result.model.structure.meanFAges))
  const say = (some: FitRun[], why: string): string[] =>
    some.length > 0
      ? [`${capitalised(nameRuns(some))} ${some.length > 1 ? 'have' : 'has'} no SSB${why}.`]
      : []
  const gaps = [
    ...say(
      runs.filter((run) => !isStateSpace(run)),
      ' and no bands: the cohort model leaves out the plus group, and any cohort that no survey sees',
    ),
    ...say(
      runs.filter((run) => isStateSpace(run) && !run.result.ssb),
      ', for want of stock weights or maturity',
    ),
  ]
  // The size of a void fit can be absurd, and would flatten every other line.
  const hidden = runs.every(({ result }) => faultOf(result))
    ? []
    : runs.filter(({ result }) => faultOf(result))
  if (hidden.length > 0) gaps.push(`The figures leave out ${nameRuns(hidden)}, for want of a sound fit.`)
  const drawn = all.map((one, run) =>
    hidden.includes(runs[run]) ? { ...one, ssb: [], meanF: [], recruits: [] } : one,
  )
  return [
    ...figures(runs, drawn),
    lastYearTable(runs, all),
    ...(gaps.length > 0 ? [paragraph(gaps.join(' '), 'aside')] : []),
  ]
}
