/** Natural mortality by year, and how far from it the truth can lie. */
import { extent } from '@shared/numbers'
import type { FitResult, MortalityBand, YearMortality } from '@shared/results/fit'
import { NORMAL_975 } from '@shared/results/mortality'
import { isNegative } from '@shared/results/plausibility'
import { mean } from '@shared/statistics'
import type { Stock } from '@shared/stock/stock'
import type { LocalOptimum } from '../laplace/maximise'
import { yearVariable, type Design } from '../models/cohort/design'
import { yearlyShift } from '../models/cohort/estimates'
import type { Likelihood } from '../models/cohort/likelihood'
import { measureUncertainty } from '../laplace/uncertainty'
import { refit } from './profile'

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
  { mortality: given, catch: { axis } }: Stock,
): KnownMortality {
  const modelled = data.cohorts.flatMap(({ label, firstYear, mortality }) =>
    mortality.map((value, offset) => ({ year: firstYear + offset, age: firstYear + offset - label, value })),
  )
  const table = typeof given === 'object' && given ? given.cells.filter(({ value }) => value !== null) : []
  const ages = new Set(modelled.map(({ age }) => age))
  const byAge = Map.groupBy([...modelled, ...table], ({ age }) => age)
  const valueAt = (year: number, age: number): number =>
    (byAge.get(age) ?? []).reduce((nearest, cell) =>
      Math.abs(cell.year - year) < Math.abs(nearest.year - year) ? cell : nearest,
    ).value ?? 0
  const years = [...Map.groupBy(modelled, ({ year }) => year)].map(([year, cells]) => {
    const own = cells.map(({ value }) => value)
    const averaged = axis === 'age' ? [...ages].map((age) => valueAt(year, age)) : own
    return { year, mean: mean(averaged), least: extent(own)[0] }
  })
  return {
    ages: axis === 'age' ? extent([...ages]) : undefined,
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

/** With τ held and all else refitted. Undefined if that does not converge. */
export function mortalityAtTau(
  likelihood: Likelihood,
  known: KnownMortality,
  from: LocalOptimum,
  tau: number,
): YearMortality[] | undefined {
  const { design } = likelihood
  const peak = refit(likelihood, from, tau)
  if (peak.exit !== 'converged') return undefined
  const { standardErrors } = measureUncertainty(likelihood, peak, [design.at.tauSquared])
  return mortalityByYear(design, known, peak.values, standardErrors)
}

/** The band that holds those of refits up to `tau`, the last of which is at `tau`. Undefined if that has none. */
export function widestBand(tau: number, refits: (YearMortality[] | undefined)[]): MortalityBand | undefined {
  const widest = refits.at(-1)
  if (!widest?.every(({ low }) => low !== null)) return undefined
  const years = widest.map(({ year }, row) => {
    const rows = refits.flatMap((series) => series?.[row] ?? [])
    const [low, high] = extent(rows.flatMap((one) => [one.low ?? one.mortality, one.high ?? one.mortality]))
    return { year, low, high }
  })
  return { tau, years }
}
