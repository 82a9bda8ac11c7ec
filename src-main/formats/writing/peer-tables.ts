import { CatchCells } from '@main/engine/models/cohort/data/catch-cells'
import type { ModelData } from '@main/engine/models/cohort/data/model-data'
import { RuleLog } from '@main/engine/models/rule-log'
import type { SourceFile } from '@shared/stock/loading'
import type { Stock } from '@shared/stock/stock'
import { sequence } from '../sheet'
import { csvFile } from './long-csv'

/** Writes the stock after the data rules, as long tables in which another program can use every row as it is. */
export function writePeerTables(data: ModelData, stock: Stock): SourceFile[] {
  const { axis } = stock.catch
  const labels = (year: number, age: number): number[] => [year, axis === 'age' ? age : year - age]
  // Cohorts without an index are kept, as they set the range of years and the least mortality.
  const catches = new CatchCells(stock, new RuleLog())
  const cells = catches.cells.toSorted(
    (a, b) => a.year - b.year || (axis === 'age' ? a.age - b.age : b.age - a.age),
  )
  const indices = data.indices.map(({ survey, cohort, year, timing, value }) => [
    data.surveys[survey],
    ...labels(year, year - data.cohorts[cohort].label),
    timing,
    value,
  ])
  const files = [
    csvFile(
      'catch.csv',
      ['year', axis, 'catch'],
      cells.map(({ year, age }) => [...labels(year, age), catches.catchAt(year, age)]),
    ),
    csvFile('survey.csv', ['survey', 'year', axis, 'timing', 'index'], indices),
  ]

  const { mortality } = stock
  if (mortality !== null) {
    const known = new Map(
      typeof mortality === 'number'
        ? []
        : mortality.cells.map((cell) => [`${cell.year} ${cell.age}`, cell.value]),
    )
    const rows = cells.flatMap(({ year, age }) => {
      const value = typeof mortality === 'number' ? mortality : (known.get(`${year} ${age}`) ?? -1)
      return value < 0 ? [] : [[...labels(year, age), value]]
    })
    files.push(csvFile('mortality.csv', ['year', axis, 'm'], rows))
  }
  if (data.covariates.length > 0) {
    const rows = sequence(0, data.yearCount - 1).map((at) => [
      data.firstYear + at,
      ...data.covariates.map(({ values }) => values[at]),
    ])
    files.push(csvFile('covariates.csv', ['year', ...data.covariates.map(({ name }) => name)], rows))
  }
  return files
}
