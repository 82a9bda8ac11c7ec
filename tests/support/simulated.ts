import { dataToFit } from '@main/engine/models/cohort'
import { buildDesign } from '@main/engine/models/cohort/design'
import { resolveCohort } from '@shared/settings/cohort'
import { runForward } from '@main/engine/models/cohort/dynamics'
import { simulateFishedStock } from '@main/engine/models/cohort/simulate/fished'
import { RandomStream } from '@main/engine/numerics/random'

const FISHED = {
  tau: 0.15,
  ages: 5,
  surveys: 2,
  years: 15,
  sigma: 0.2,
  M: 0.2,
  omega: 0.1,
  F: 0.4,
  available: 1,
}

export const fishedStock = (changes = {}, stream = 0) =>
  simulateFishedStock({ ...FISHED, ...changes }, new RandomStream(7, stream))

export function designOf(stock, choices = {}) {
  const data = dataToFit(stock)
  return buildDesign(data, resolveCohort(choices, data.mortalityIsKnown))
}

export const tableOf = (cells, extra = {}) => ({
  source: { file: 'test.csv' },
  axis: 'age',
  plusAge: null,
  cells,
  ...extra,
})

/** The paper's design at τ 0.2, with 2-8% of each cohort caught each year. */
export function paperStockWithCatches(stream) {
  const random = new RandomStream(62, stream)
  const z = Array.from({ length: 20 }, () => 0.15 + 0.2 * random.normal())
  const catches = []
  const surveys = [1, 2, 3, 4].map((number) =>
    tableOf([], { axis: 'cohort', name: `S${number}`, timing: 0, biomass: false }),
  )
  for (let cohort = 1; cohort <= 4; cohort++) {
    let size = 200
    z.forEach((mortality, year) => {
      const taken = size * (0.02 + 0.06 * random.uniform())
      catches.push({ year, age: year - cohort, value: taken })
      size = runForward(size, [taken], [mortality], 0)[1]
      for (const { cells } of surveys) {
        cells.push({
          year: year + 1,
          age: year + 1 - cohort,
          value: 0.5 * size * Math.exp(0.2 * random.normal()),
        })
      }
    })
  }
  const catchTable = tableOf(catches, { axis: 'cohort' })
  return {
    name: 'paper',
    simulated: true,
    catch: catchTable,
    surveys,
    mortality: null,
    covariates: null,
    plusGroup: 'none',
  }
}
