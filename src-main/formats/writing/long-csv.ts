import { fileStem } from '@shared/file-names'
import { distinct } from '@shared/numbers'
import { BIOLOGY_ROLES, TABLE_OF_ROLE } from '@shared/stock/biology'
import type { SourceFile } from '@shared/stock/loading'
import type { AgeTable, Cell, Covariates, Stock, Survey } from '@shared/stock/stock'
import Papa from 'papaparse'
import { stemOf } from '../file-names'
import { guardText } from '../text/formula-guard'

type Value = string | number | null

export function textFile(name: string, lines: string[]): SourceFile {
  return { name, bytes: new TextEncoder().encode(`${lines.join('\n')}\n`) }
}

export function csvFile(name: string, header: string[], rows: Value[][]): SourceFile {
  const toText = (value: Value): string =>
    typeof value === 'string' ? guardText(value) : String(value ?? 'NA')
  return textFile(name, [
    Papa.unparse(
      [header, ...rows].map((row) => row.map(toText)),
      { newline: '\n' },
    ),
  ])
}

export function covariateFiles(covariates: Covariates | null): SourceFile[] {
  if (!covariates) return []
  const { series } = covariates
  const byYear = series.map(({ values }) => new Map(values.map(({ year, value }) => [year, value])))
  const years = distinct(byYear.flatMap((values) => [...values.keys()]))
  const rows = years.map((year) => [year, ...byYear.map((values) => values.get(year) ?? null)])
  return [csvFile('covariates.csv', ['year', ...series.map(({ name }) => name)], rows)]
}

/** Each is written as it was read, beside the tables, under a name that no table has. */
export function configurationFiles({ configurations = [] }: Stock): SourceFile[] {
  const stems = configurations.map(({ file }) => fileStem([stemOf(file)]))
  const areDistinct = new Set(stems.map((stem) => stem.toLowerCase())).size === stems.length
  return configurations.map(({ text }, at) => ({
    name: `${stems[at]}${areDistinct ? '' : `-${at + 1}`}.cfg`,
    bytes: new TextEncoder().encode(text),
  }))
}

/** The stock as long tables, which read back as the same stock. */
export function writeLongCsv(stock: Stock): SourceFile[] {
  const { catch: catches, mortality } = stock
  const marks = {
    ...(stock.plusGroup === 'none' && catches.axis === 'age' && { plus_group: 'none' }),
    ...(stock.meanFAges && { mean_f_ages: stock.meanFAges.join(' to ') }),
  }
  const catchRows = catches.cells.map((cell) => [
    ...labelsOf(catches, cell),
    cell.value,
    ...Object.values(marks),
  ])
  return [
    csvFile('catch.csv', ['year', catches.axis, 'catch', ...Object.keys(marks)], catchRows),
    ...surveyFiles(stock.surveys.filter(({ cells }) => cells.length > 0)),
    ...(mortality === null ? [] : [mortalityFile(mortality)]),
    ...biologyFiles(stock),
    ...covariateFiles(stock.covariates),
    ...configurationFiles(stock),
  ]
}

function labelsOf({ axis, plusAge }: AgeTable, { year, age, plus }: Cell): Value[] {
  return [year, axis === 'cohort' ? year - age : plus || age === plusAge ? `${age}+` : age]
}

export function mortalityFile(mortality: AgeTable | number): SourceFile {
  if (typeof mortality === 'number') return csvFile('mortality.csv', ['m'], [[mortality]])
  const rows = mortality.cells.map((cell) => [...labelsOf(mortality, cell), cell.value])
  return csvFile('mortality.csv', ['year', mortality.axis, 'm'], rows)
}

function biologyFiles({ biology = {} }: Stock): SourceFile[] {
  return BIOLOGY_ROLES.flatMap((role) => {
    const table = biology[TABLE_OF_ROLE[role]]
    if (!table) return []
    const rows = table.cells.map((cell) => [...labelsOf(table, cell), cell.value])
    return csvFile(`${role}.csv`, ['year', table.axis, role.replaceAll('-', '_').replace(/s$/, '')], rows)
  })
}

/** All surveys go in one file, unless some are by age and others by cohort. Then each gets its own. */
function surveyFiles(surveys: Survey[]): SourceFile[] {
  const isMixed = new Set(surveys.map(({ axis }) => axis)).size > 1
  const groups = isMixed ? surveys.map((survey) => [survey]) : surveys.length > 0 ? [surveys] : []
  return groups.map((group, at) => {
    const hasLeftOut = group.some(({ leftOut }) => leftOut !== undefined)
    const rows = group.flatMap((survey) =>
      survey.cells.map((cell) => [
        survey.name,
        ...labelsOf(survey, cell),
        cell.timing ?? survey.timing,
        cell.value,
        ...(hasLeftOut ? [survey.leftOut ?? ''] : []),
      ]),
    )
    const header = ['survey', 'year', group[0].axis, 'timing', 'index', ...(hasLeftOut ? ['left_out'] : [])]
    return csvFile(isMixed ? `survey-${String(at + 1).padStart(3, '0')}.csv` : 'survey.csv', header, rows)
  })
}
