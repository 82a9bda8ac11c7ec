import type { AgeTable, Stock } from '@shared/stock/stock'
import { createHash } from 'node:crypto'

export function sha256(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex')
}

function tableValues({ axis, plusAge, cells }: AgeTable): unknown[] {
  const sorted = cells.toSorted((a, b) => a.year - b.year || a.age - b.age)
  return [axis, plusAge, sorted.map(({ year, age, value, timing }) => [year, age, value, timing ?? null])]
}

function valuesOf({ catch: catches, surveys, mortality, covariates, plusGroup }: Stock): unknown[] {
  return [
    tableValues(catches),
    surveys.map((survey) => [survey.name, survey.timing, survey.biomass, tableValues(survey)]),
    mortality === null || typeof mortality === 'number' ? mortality : tableValues(mortality),
    (covariates?.series ?? []).map(({ name, values }) => [
      name,
      values.toSorted((a, b) => a.year - b.year).map(({ year, value }) => [year, value]),
    ]),
    plusGroup,
  ]
}

/**
 * A hash of all the data that a fit depends on, and so not of the stock's name or where its values stood in the
 * files. Stores hold it, so it must never change. To compare with stored data, hash those again, since their stored
 * hash may be a `valuesHash`.
 */
export function dataHash(stock: Stock): string {
  const leftOut = stock.surveys.filter((survey) => survey.leftOut !== undefined).map(({ name }) => name)
  return sha256(JSON.stringify(leftOut.length === 0 ? valuesOf(stock) : [...valuesOf(stock), leftOut]))
}

/** The hash in older stores and projects. It differs from `dataHash` only in ignoring which surveys are left out. */
export function valuesHash(stock: Stock): string {
  return sha256(JSON.stringify(valuesOf(stock)))
}
