/** Natural mortality by year. */
import { extent } from '@shared/numbers'
import type { FitResult, YearMortality } from '@shared/results/fit'
import { NORMAL_975 } from '@shared/results/mortality'
import { isNegative } from '@shared/results/plausibility'
import { mean } from '@shared/statistics'
import type { Stock } from '@shared/stock/stock'
import { yearVariable, type Design } from './design'
import { yearlyShift } from './estimates'

/** The known mortality in each year that a modelled cohort lives in. */
export interface KnownMortality {
  ages: FitResult['mortalityAges']
  years: { year: number; mean: number; least: number }[]
}

/**
 * The first and last years model only some ages, so a mean over those would follow the ages and not the years.
 * Every year takes the same ages instead. Where the table lacks one, the nearest year that has it stands in.
 */
export function knownMortality(
  { data }: Design,
  given: Stock['mortality'],
  hasAges: boolean,
): KnownMortality {
  const modelled = data.cohorts.flatMap(({ label, firstYear, mortality }) =>
    mortality.map((value, offset) => ({ year: firstYear + offset, age: firstYear + offset - label, value })),
  )
  const table = typeof given === 'object' && given ? given.cells.filter(({ value }) => value !== null) : []
  const ages = new Set(modelled.map(({ age }) => age))
  const byAge = Map.groupBy([...modelled, ...table], ({ age }) => age)
  // Reversed, so that a modelled cell wins over the table's.
  const byYear = new Map(
    [...byAge].map(([age, cells]) => [age, new Map(cells.toReversed().map((cell) => [cell.year, cell]))]),
  )
  const nearestTo = (year: number, age: number): { value: number | null } =>
    (byAge.get(age) ?? []).reduce((nearest, cell) =>
      Math.abs(cell.year - year) < Math.abs(nearest.year - year) ? cell : nearest,
    )
  const valueAt = (year: number, age: number): number =>
    (byYear.get(age)?.get(year) ?? nearestTo(year, age)).value ?? 0
  const years = [...Map.groupBy(modelled, ({ year }) => year)].map(([year, cells]) => {
    const own = cells.map(({ value }) => value)
    const averaged = hasAges ? [...ages].map((age) => valueAt(year, age)) : own
    return { year, mean: mean(averaged), least: extent(own)[0] }
  })
  return {
    ages: hasAges ? extent([...ages]) : undefined,
    years: years.sort((a, b) => a.year - b.year),
  }
}

export function mortalityByYear(
  design: Design,
  known: KnownMortality,
  values: Float64Array,
  standardErrors: (number | null)[],
): YearMortality[] {
  const shift = yearlyShift(design, values)
  return known.years.map(({ year, mean, least }) => {
    const variable = yearVariable(design, year)
    const mortality = mean + shift[variable]
    const error = standardErrors[variable]
    return {
      year,
      mortality,
      baseline: mortality - values[variable],
      low: error === null ? null : mortality - NORMAL_975 * error,
      high: error === null ? null : mortality + NORMAL_975 * error,
      negative: isNegative(least + shift[variable]),
    }
  })
}
