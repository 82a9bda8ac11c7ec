import type { SourceFile } from '@shared/stock/loading'
import { InputError, type Problem } from '@shared/stock/messages'
import {
  BIOLOGY_TABLES,
  type AgeTable,
  type BiologyTable,
  type Stock,
  type Survey,
} from '@shared/stock/stock'
import { spanOf } from '@shared/stock/summary'
import { writePlusYears, writeTag } from '../lowestoft/tags'
import { quoted } from '../read-log'
import { sequence } from '../sheet'
import { isMissing, isNumeral } from '../text/numerals'
import { configurationFiles, covariateFiles, textFile, writeLongCsv } from './long-csv'

const NAME_PREFIX = 'Survey'

const BIOLOGY_FILES: Record<BiologyTable, { name: string; what: string; typeCode: number }> = {
  stockWeight: { name: 'sw.dat', what: 'Stock weights', typeCode: 4 },
  catchWeight: { name: 'cw.dat', what: 'Catch weights', typeCode: 3 },
  maturity: { name: 'mo.dat', what: 'Maturity', typeCode: 6 },
  fBeforeSpawning: { name: 'pf.dat', what: 'Proportion of F before spawning', typeCode: 7 },
  mBeforeSpawning: { name: 'pm.dat', what: 'Proportion of M before spawning', typeCode: 8 },
}

/**
 * Writes the stock as Lowestoft files, under SAM's names for them. Throws an InputError if the format cannot hold
 * it.
 */
export function writeLowestoft(stock: Stock): SourceFile[] {
  const { catch: catches, mortality } = stock
  const surveys = stock.surveys.filter(({ cells }) => cells.length > 0)
  const problems = exportProblems(stock)
  if (problems.length > 0) throw new InputError(problems)

  const title = (what: string): string => titleOf(what, stock)
  const plusGroup = stock.plusGroup === 'none' ? writeTag('plus group', 'none') : ''
  const meanF = stock.meanFAges ? writeTag('mean F ages', stock.meanFAges.join(' to ')) : ''
  const files = [matrixFile('cn.dat', title('Catch numbers') + plusGroup + meanF, 2, catches)]
  if (surveys.length > 0) files.push(tuningFile(title('Surveys'), surveys))
  if (typeof mortality === 'number') {
    const { years, ages } = gridOf(catches)
    const lines = [
      title('Natural mortality') + writeTag('constant', 'yes'),
      '1 5',
      years,
      ages,
      '3',
      `${mortality}`,
    ]
    files.push(textFile('nm.dat', lines))
  } else if (mortality) {
    files.push(mortalityMatrix(stock.name, mortality))
  }
  return [...files, ...biologyFiles(stock), ...covariateFiles(stock.covariates), ...configurationFiles(stock)]
}

/** Long tables, which can hold any survey, with the biology and configurations that they lack. */
export function writeWholeStock(stock: Stock): SourceFile[] {
  return [...writeLongCsv(stock), ...biologyFiles(stock), ...configurationFiles(stock)]
}

/** A title must not start like a formula, a comment or a number, and must not hold brackets, which mark our tags. */
function titleOf(what: string, { name }: Pick<Stock, 'name'>): string {
  return `${what} of ${name.replace(/[\s\p{Cc}[\]]+/gu, ' ').trim()}`
}

function biologyFiles(stock: Stock): SourceFile[] {
  return BIOLOGY_TABLES.flatMap((key) => {
    const { name, what, typeCode } = BIOLOGY_FILES[key]
    const table = stock.biology?.[key]
    return table ? matrixFile(name, titleOf(what, stock), typeCode, table) : []
  })
}

export function mortalityMatrix(stockName: string, table: AgeTable): SourceFile {
  return matrixFile('nm.dat', titleOf('Natural mortality', { name: stockName }), 5, table)
}

function exportProblems({ catch: catches, surveys, mortality, biology = {} }: Stock): Problem[] {
  const tables = [
    catches,
    ...surveys,
    ...Object.values(biology),
    ...(mortality !== null && typeof mortality === 'object' ? [mortality] : []),
  ]
  const causes = [
    ...(tables.some(({ axis }) => axis === 'cohort') ? ['a table by cohort'] : []),
    ...surveys
      .filter(({ cells }) => cells.some(({ timing }) => timing !== undefined))
      .map(({ name }) => `the timing of survey ${quoted(name)}, which varies`),
    ...surveys
      .filter(({ name }) => !isWritableName(name))
      .map(({ name }) => `the survey name ${quoted(name)}`),
  ]
  return causes.map((what) => ({
    code: 'cannot-export',
    cause: `The Lowestoft format cannot hold ${what}.`,
    remedy: 'Export the data as CSV.',
  }))
}

/** Whether a survey's name would read back unchanged. It has a line to itself, whose ends are trimmed on reading. */
function isWritableName(name: string): boolean {
  return !/^\s|[\s,;]$|\p{Cc}/u.test(name)
}

/**
 * Whether a name needs a word before it. SAM finds a fleet by a line that starts with a letter, and that also keeps
 * the name from being read as a comment, a formula or a row.
 */
function needsPrefix(name: string): boolean {
  const words = name.split(' ')
  const isRow = words.length > 1 && words.slice(0, 2).every((word) => isNumeral(word) || isMissing(word))
  return isRow || !/^[a-z]/i.test(name)
}

function gridOf({ cells }: AgeTable): { years: string; ages: string; rows: string[] } {
  const [years, ages] = [spanOf(cells.map(({ year }) => year)), spanOf(cells.map(({ age }) => age))]
  const values = new Map(cells.map(({ year, age, value }) => [`${year} ${age}`, value]))
  const rows = sequence(years.first, years.last).map((year) =>
    sequence(ages.first, ages.last)
      .map((age) => values.get(`${year} ${age}`) ?? 'NA')
      .join('\t'),
  )
  return { years: `${years.first} ${years.last}`, ages: `${ages.first} ${ages.last}`, rows }
}

function matrixFile(name: string, title: string, typeCode: number, table: AgeTable): SourceFile {
  const { years, ages, rows } = gridOf(table)
  const tag = table.plusAge === null ? '' : writeTag('plus age', table.plusAge)
  return textFile(name, [
    title + tag + writePlusYears('plus years', table.cells),
    `1 ${typeCode}`,
    years,
    ages,
    '1',
    ...rows,
  ])
}

function tuningFile(title: string, surveys: Survey[]): SourceFile {
  const tags = surveys.flatMap(({ name, cells, plusAge, timing, leftOut }, at) => [
    needsPrefix(name) ? writeTag(`fleet ${at + 1} name after`, NAME_PREFIX) : '',
    plusAge === null ? '' : writeTag(`fleet ${at + 1} plus age`, plusAge),
    writePlusYears(`fleet ${at + 1} plus years`, cells),
    timing === null ? writeTag(`fleet ${at + 1} timing`, 'unknown') : '',
    leftOut === undefined ? '' : writeTag(`fleet ${at + 1} left out`, leftOut.replace(/[\p{Cc}[\]]/gu, ' ')),
  ])
  const fleets = surveys.flatMap((survey) => {
    const { years, ages, rows } = gridOf(survey)
    const timing = survey.timing ?? 0
    const name = needsPrefix(survey.name) ? `${NAME_PREFIX} ${survey.name}` : survey.name
    return [name, years, `1 1 ${timing} ${timing}`, ages, ...rows.map((row) => `1\t${row}`)]
  })
  return textFile('survey.dat', [title + tags.join(''), `${100 + surveys.length}`, ...fleets])
}
