/** The stock that the fit implies: numbers and fishing mortality. */
import type { FitResult } from '../../../results/fit'
import { MAX_FISHING_MORTALITY } from '../../../results/plausibility'
import {
  bubbles,
  cohortLines,
  gridChart,
  gridPoint,
  yearByAge,
  type AgeAxis,
  type AgeValue,
} from '../../../views/age-layout'
import { logAxis, paragraph, section, wholeAxis } from '../../../views/nodes'
import { extent, significant } from '../../../numbers'
import type { Figure, Section, Series, Table } from '../../../views/tree'

/** Less than this is rounding error, not fishing. */
const MIN_FISHING = 1e-9

/** An implausible F is a cross, since it would shrink every other bubble to a dot. */
function fishingFigure(fished: AgeValue[], axis: AgeAxis, title: string): Figure {
  const usual = fished.filter(({ value }) => value <= MAX_FISHING_MORTALITY)
  const extreme = fished
    .filter(({ value }) => value > MAX_FISHING_MORTALITY)
    .map((cell) => ({ ...gridPoint(cell, axis), note: `F = ${significant(cell.value)}` }))
  const largest =
    usual.length > 0
      ? `; the largest bubble is ${significant(extent(usual.map(({ value }) => value))[1])}`
      : ''
  const series: Series[] = [
    { label: 'Fishing mortality (F)', mark: 'bubbles', colour: 'accent', points: bubbles(usual, axis) },
    { label: `F above ${MAX_FISHING_MORTALITY}`, mark: 'crosses', colour: 'danger', points: extreme },
  ]
  return {
    kind: 'figure',
    id: 'fishing-mortality',
    title,
    caption: `Area shows F per year${largest}.`,
    size: 'half',
    chart: gridChart(series, axis),
  }
}

/** The numbers that set the axis. The survivors of a cohort that is fished out would stretch it a millionfold. */
function typicalNumbers({ numbers, fishingMortality }: FitResult): number[] {
  const fishedOut = new Set(
    fishingMortality
      .filter(({ value }) => value > MAX_FISHING_MORTALITY)
      .map(({ year, cohort }) => `${year + 1} ${cohort}`),
  )
  return numbers
    .filter(({ year, cohort, value }) => value > 0 && !fishedOut.has(`${year} ${cohort}`))
    .map(({ value }) => value)
}

export function populationSection(result: FitResult, axis: AgeAxis): Section {
  const alive = result.numbers.filter(({ value }) => value > 0)
  const fished = result.fishingMortality.filter(({ value }) => value > MIN_FISHING)
  const arbitrary = result.warnings.some(({ code }) => code === 'arbitrary-scale')
  const units = arbitrary ? 'on an arbitrary scale' : 'in the units of the catch'
  const by = axis === 'age' ? 'at age' : 'by cohort'
  const numbers: Figure = {
    kind: 'figure',
    id: 'numbers',
    title: 'Numbers along each cohort',
    caption: `Each line follows one modelled cohort, at the start of each year, ${units}.`,
    size: fished.length > 0 ? 'half' : 'wide',
    chart: {
      x: wholeAxis(
        'Year',
        alive.map(({ year }) => year),
        0.5,
      ),
      y: logAxis('Numbers (N)', typicalNumbers(result)),
      series: cohortLines(alive, axis),
    },
  }
  const numbersTable: Table = {
    kind: 'table',
    id: 'numbers-table',
    title: `Numbers ${by}`,
    caption: `At the start of the year, ${units}. Each cohort's last value is its survivors.`,
    detail: true,
    ...yearByAge(result.numbers, axis, 4),
  }
  if (fished.length === 0) {
    const unfished = paragraph('The modelled cohorts have no catch, so fishing mortality is zero.', 'aside')
    return section('population', 'Stock size and fishing', [numbers, numbersTable, unfished])
  }
  const fishing = fishingFigure(fished, axis, `Fishing mortality ${by}`)
  const rates = yearByAge(result.fishingMortality, axis, 3)
  const fishingTable: Table = {
    kind: 'table',
    id: 'fishing-mortality-table',
    title: `Fishing mortality ${by}`,
    detail: true,
    columns: rates.columns.map((column) => (column.group ? { ...column, decimals: 3 } : column)),
    rows: rates.rows,
  }
  return section('population', 'Stock size and fishing', [numbers, fishing, numbersTable, fishingTable])
}
