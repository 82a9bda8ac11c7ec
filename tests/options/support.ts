import { fitStock } from '@main/engine/inference/fit-stock'
import { writeLongCsv } from '@main/formats'
import { fitSettingsSchema } from '@shared/settings/fit'
import { encoded } from '../support/service'
import { fishedStock } from '../support/simulated'

export const fit = (stock, model = {}, options = {}) =>
  fitStock(stock, fitSettingsSchema.parse({ model }), options)

/** A small fished stock with two covariates, whose surveys have these names. */
export function stockWithCovariates(names = ['A', 'B', 'C'], covariates = ['warmth', 'seals']) {
  const stock = fishedStock({ surveys: names.length, years: 20, ages: 6, tau: 0.2 })
  const years = [...new Set(stock.catch.cells.map(({ year }) => year))].sort((a, b) => a - b)
  const series = covariates.map((name, k) => ({
    name,
    values: years.map((year, t) => ({ year, value: Math.sin((k + 1.3) * t) })),
  }))
  return {
    ...stock,
    surveys: stock.surveys.map((survey, k) => ({ ...survey, name: names[k] })),
    covariates: { source: { file: 'covariates.csv' }, series },
  }
}

export const yearOf = (stock, offset) => Math.min(...stock.catch.cells.map(({ year }) => year)) + offset

export const createFrom = (service, files, choices = {}) =>
  service.call('stocks.create', { files: files.map(({ name, bytes }) => encoded(name, bytes)), choices })

export const storeStock = (service, stock, name = 'Simulated') =>
  createFrom(service, writeLongCsv(stock), { name, plusGroup: 'none' })
