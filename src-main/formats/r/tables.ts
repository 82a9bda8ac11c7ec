/** Data frames, matrices and vectors, as the sheets that a CSV file of each would give. */
import { LIMITS } from '@shared/stock/limits'
import type { Role } from '@shared/stock/loading'
import { quoted } from '../read-log'
import { hintInName } from '../roles/hints'
import { sequence } from '../sheet'
import { headingKind, isAgeLabel, isCalendarYear } from '../tables/headings'
import type { RSurvey } from './found'
import type { SheetMaker } from './grids'
import {
  attribute,
  classesOf,
  dimensionsOf,
  isVector,
  itemsOf,
  labelsOf,
  namesOf,
  numbersOf,
  scalarsOf,
  type RValue,
  type RVector,
  type Scalar,
} from './values'

/** A larger table is some model's results. It is passed over, so that it cannot refuse the stock beside it. */
export const MAX_TABLE_CELLS = LIMITS.rValues / 10
const WEIGHT_ATTRIBUTES = ['weight', 'cov', 'cov-weight', 'cor']

const isKey = (heading: string): boolean => ['year', 'age', 'cohort'].includes(headingKind(heading) ?? '')
const isLabel = (text: string): boolean => isAgeLabel(text) || isCalendarYear(text)

function frameRows(frame: RValue): Scalar[][] | undefined {
  const names = namesOf(frame)
  const columns = itemsOf(frame).flatMap((column, at) =>
    // A 64-bit integer's bytes only pose as a double.
    isVector(column) && dimensionsOf(column).length < 2 && !classesOf(column).includes('integer64')
      ? [{ heading: names.at(at) ?? '', column }]
      : [],
  )
  const length = columns.at(0)?.column.length ?? 0
  const isRagged = columns.some(({ column }) => column.length !== length)
  if (length === 0 || isRagged || length * columns.length > MAX_TABLE_CELLS) return undefined
  if (!names.some((name) => headingKind(name) ?? isLabel(name))) return undefined
  const rowNames = attribute(frame, 'row.names')
  // Rows that R has only numbered are stored as NA and their count.
  if (!names.some(isKey) && isVector(rowNames) && rowNames.length === length && rowNames.values()[0] !== null)
    columns.unshift({ heading: '', column: rowNames })
  const values = columns.map(({ column }) => scalarsIn(column))
  return [
    columns.map(({ heading }) => heading),
    ...sequence(0, length - 1).map((row) => values.map((own) => own[row])),
  ]
}

function scalarsIn(vector: RVector): Scalar[] {
  const values = scalarsOf(vector)
  return vector.type === 'logical'
    ? values.map((flag) => (flag === null ? null : flag ? 'TRUE' : 'FALSE'))
    : values
}

function matrixRows(matrix: RVector): Scalar[][] | undefined {
  const [count] = dimensionsOf(matrix)
  const [start, , frequency] = numbersOf(attribute(matrix, 'tsp'))
  const isYearly = frequency === 1 && isCalendarYear(String(start))
  const rows = isYearly ? sequence(0, count - 1).map((at) => String(Number(start) + at)) : labelsOf(matrix, 0)
  const columns = labelsOf(matrix, 1)
  if (!columns.some((text) => isKey(text) || isLabel(text))) return undefined
  const values = scalarsIn(matrix)
  const [axis = ''] = namesOf(attribute(matrix, 'dimnames'))
  const hasLabels = rows.length > 0 && !columns.some(isKey)
  return [
    [...(hasLabels ? [isKey(axis) ? axis : ''] : []), ...columns],
    ...sequence(0, count - 1).map((row) => [
      ...(hasLabels ? [rows[row]] : []),
      ...columns.map((_, column) => values[column * count + row]),
    ]),
  ]
}

function vectorRows(vector: RVector, name: string): Scalar[][] | undefined {
  if (vector.type !== 'number' || vector.length > LIMITS.ages) return undefined
  const ages = namesOf(vector)
  if (ages.length > 1 && ages.length === vector.length && ages.every(isAgeLabel))
    return [ages, scalarsOf(vector)]
  if (vector.length !== 1 || hintInName(name)?.role !== 'mortality') return undefined
  // A whole number called m is more likely a count.
  return Number.isInteger(numbersOf(vector)[0] ?? 0) ? undefined : [scalarsOf(vector)]
}

/** Undefined if nothing in its labels speaks of years or ages. */
export function tableRows(value: RValue, name: string): Scalar[][] | undefined {
  if (value.type === 'list') return classesOf(value).includes('data.frame') ? frameRows(value) : undefined
  if (!isVector(value) || value.length > MAX_TABLE_CELLS) return undefined
  const dimensions = dimensionsOf(value)
  if (dimensions.length < 2) return vectorRows(value, name)
  return dimensions.slice(2).every((extent) => extent === 1) ? matrixRows(value) : undefined
}

/** Whether it has the shape of a table in this role. A name such as `index` or `m` is often that of a counter. */
export function isShapedAs(value: RValue, role: Role): boolean {
  if (value.attributes.has('Dim') || classesOf(value).includes('data.frame')) return true
  if (value.type !== 'number' || value.length < 2) return false
  if (dimensionsOf(value).length > 1) return true
  const isRate = (number: number | null): boolean =>
    number !== null && number > 0 && !Number.isInteger(number)
  return role === 'mortality' && value.length <= LIMITS.ages && numbersOf(value).some(isRate)
}

/** SAM's read.ices gives each survey as a matrix with the attribute `time`. */
export function isTimedMatrix(value: RValue): boolean {
  return dimensionsOf(value).length === 2 && attribute(value, 'time')?.type === 'number'
}

export function timedMatrix(matrix: RValue, path: string, name: string, maker: SheetMaker): RSurvey {
  const times = numbersOf(attribute(matrix, 'time')).filter((time) => time !== null)
  const [years, ages] = [labelsOf(matrix, 0), labelsOf(matrix, 1)]
  const table = maker.table(path, (notices) => {
    for (const key of WEIGHT_ATTRIBUTES.filter((each) => matrix.attributes.has(each))) {
      const message = `Survey ${quoted(name)} has the attribute ${quoted(key)}, which Taufit cannot use. A fit without that will differ from SAM’s.`
      notices.push({ code: 'unsupported-data', severity: 'warning', message })
    }
    return maker.grid(years, ages, numbersOf(matrix), (y, a) => a * years.length + y)
  })
  const timing = times.length > 0 ? (times[0] + times[times.length - 1]) / 2 : null
  return { name, timing, table, isBiomass: ages.length === 1 && Number(ages[0]) < 0 }
}
