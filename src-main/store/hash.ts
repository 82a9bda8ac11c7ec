import { configurationWords } from '@shared/settings/state-space/compare-configurations'
import { BIOLOGY_TABLES, type AgeTable, type Stock } from '@shared/stock/stock'
import { createHash } from 'node:crypto'

export function sha256(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex')
}

function tableValues({ axis, plusAge, cells }: AgeTable): unknown[] {
  const sorted = cells.toSorted((a, b) => a.year - b.year || a.age - b.age)
  const values = sorted.map(({ year, age, value, timing, plus }) => [
    year,
    age,
    value,
    timing ?? null,
    ...(plus ? [plus] : []),
  ])
  return [axis, plusAge, values]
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

/** What only the state-space model uses. Null if there is none, so that such a stock hashes as it always has. */
function stateSpaceValues(stock: Stock): unknown {
  const { biology = {}, unreadable = [], configurations = [], meanFAges, unsupported } = stock
  const tables = BIOLOGY_TABLES.flatMap((name) => (biology[name] ? [[name, tableValues(biology[name])]] : []))
  if (tables.length + unreadable.length + configurations.length === 0 && !meanFAges && !unsupported)
    return null
  // Comments and spacing make no difference to a configuration.
  const words = configurations.map(({ text }) => configurationWords(text))
  return {
    tables,
    unreadable: unreadable.map(({ table, cause, place }) => [table, cause, place?.line]),
    configurations: words,
    // JSON leaves out what is undefined, so a stock without these hashes as it always has.
    meanFAges,
    unsupported: unsupported?.map(({ key, what }) => [key, what]),
    fixed: stock.savedFit?.fixed,
  }
}

/**
 * A hash of all the data that a fit depends on, and so not of the stock's name or where its values stood in the
 * files. Stores hold it, so it must never change. To compare with stored data, hash those again, since their stored
 * hash may be a `valuesHash`.
 */
export function dataHash(stock: Stock): string {
  const leftOut = stock.surveys.filter((survey) => survey.leftOut !== undefined).map(({ name }) => name)
  const doubts = stock.doubts ? { doubts: stock.doubts.map(({ code }) => code) } : null
  const more = [leftOut.length > 0 ? leftOut : null, stateSpaceValues(stock), doubts]
  return sha256(JSON.stringify([...valuesOf(stock), ...more.filter((part) => part !== null)]))
}

/** The stock as it was read before there was a state-space model. */
export function cohortData({
  name,
  simulated,
  catch: catches,
  surveys,
  mortality,
  covariates,
  plusGroup,
}: Stock): Stock {
  const byAge = surveys.map(({ unusedAges, ...survey }) =>
    unusedAges ? { ...survey, cells: unusedAges, biomass: false, leftOut: 'a total' } : survey,
  )
  return { name, simulated, catch: catches, surveys: byAge, mortality, covariates, plusGroup }
}

/** The hash that a cohort fit shows. Weights and the like do not move it, so it matches that of an older report. */
export function cohortHash(stock: Stock): string {
  return dataHash(cohortData(stock))
}

export function hasStateSpaceData(stock: Stock): boolean {
  return stateSpaceValues(stock) !== null
}

/** The hash in older stores and projects. It differs from `dataHash` only in ignoring which surveys are left out. */
export function valuesHash(stock: Stock): string {
  return sha256(JSON.stringify(valuesOf(stock)))
}
