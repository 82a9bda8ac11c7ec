import type { AgeTable, Stock, SurveyCell } from '@shared/stock/stock'
import { createHash } from 'node:crypto'

export function sha256(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex')
}

function tableValues({ axis, plusAge, cells }: AgeTable<SurveyCell>): unknown[] {
  const sorted = cells.toSorted((a, b) => a.year - b.year || a.age - b.age)
  return [axis, plusAge, sorted.map(({ year, age, value, timing }) => [year, age, value, timing ?? null])]
}

/** Covers the values alone: not the stock's name, nor where in which files they stood. Stores hold it, so it is fixed. */
export function dataHash({ catch: catches, surveys, mortality, covariates, plusGroup }: Stock): string {
  return sha256(
    JSON.stringify([
      tableValues(catches),
      surveys.map((survey) => [survey.name, survey.timing, survey.biomass, tableValues(survey)]),
      mortality === null || typeof mortality === 'number' ? mortality : tableValues(mortality),
      (covariates?.series ?? []).map(({ name, values }) => [
        name,
        values.toSorted((a, b) => a.year - b.year).map(({ year, value }) => [year, value]),
      ]),
      plusGroup,
    ]),
  )
}
