import { extent, range } from '@shared/numbers'
import type { AgeTable, Cell, Stock, Survey } from '@shared/stock/stock'
import type { Cohort, ModelData } from '../data/model-data'

/** The state-space model also needs mortality for the cohorts that were left out. Each age takes its nearest year's. */
function withoutGaps(cells: Cell[]): Cell[] {
  const [first, last] = extent(cells.map(({ year }) => year))
  return [...Map.groupBy(cells, ({ age }) => age).values()].flatMap((ofAge) =>
    range(last - first + 1).map((t) => {
      const year = first + t
      const distance = (cell: Cell): number => Math.abs(cell.year - year)
      return { ...ofAge.reduce((best, cell) => (distance(cell) < distance(best) ? cell : best)), year }
    }),
  )
}

/** A data set as a stock of its own, which the data rules turn back into the same data. */
export function asStock(data: ModelData, name: string, axis: AgeTable['axis']): Stock {
  const source = { file: 'simulated' }
  const table = (cells: Cell[]): AgeTable => ({ source, axis, plusAge: null, cells })
  const byCohort = (values: (cohort: Cohort) => number[]): Cell[] =>
    data.cohorts.flatMap((cohort) =>
      values(cohort).map((value, offset) => {
        const year = cohort.firstYear + offset
        return { year, age: year - cohort.label, value }
      }),
    )
  const known = byCohort(({ mortality }) => mortality)
  const isConstant = known.every(({ value }) => value === data.leastMortality)
  const surveys = data.surveys.map((surveyName, survey): Survey => {
    const indices = data.indices.filter((index) => index.survey === survey)
    const { timing } = indices[0]
    const cells = indices.map(({ cohort, year, value, timing: own }) => ({
      year,
      age: year - data.cohorts[cohort].label,
      value,
      ...(own !== timing && { timing: own }),
    }))
    return { ...table(cells), name: surveyName, timing, biomass: false }
  })
  const series = data.covariates.map((covariate) => ({
    name: covariate.name,
    values: covariate.values.map((value, offset) => ({ year: data.firstYear + offset, value })),
  }))
  return {
    name,
    simulated: true,
    catch: table(byCohort(({ catches }) => catches)),
    surveys,
    mortality: data.mortalityIsKnown
      ? isConstant
        ? data.leastMortality
        : table(axis === 'age' ? withoutGaps(known) : known)
      : null,
    covariates: series.length > 0 ? { source, series } : null,
    plusGroup: 'none',
  }
}
