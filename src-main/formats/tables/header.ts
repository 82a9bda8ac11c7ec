import type { Layout, RawSheet } from '@shared/stock/loading'
import { fieldAt, sequence, textAt, type Field } from '../sheet'
import { isNumeral } from '../text/numerals'
import {
  cornerKinds,
  headingKind,
  isAgeLabel,
  isCalendarYear,
  parseAge,
  parseCohortLabel,
  parseYear,
} from './headings'

/**
 * A layout, or one of two more: `yearly` has a row for each year and no ages, and `grid` is a wide table that does
 * not show whether its years run down or across.
 */
export type TableShape = Layout | 'yearly' | 'grid'

export interface Header {
  shape: TableShape
  line: number
  left: number
  right: number
  /** The column that labels the rows; 0 if there is none. */
  labelColumn: number
}

/** A stretch of one line that may be a header, with the next lines that are not empty. */
export interface HeaderCandidate {
  sheet: RawSheet
  line: number
  left: number
  right: number
  below: number[]
  /** Whether a table above may still be running, so that a row of numbers is more likely its data. */
  isInTable: boolean
}

export function headingsOf(
  sheet: RawSheet,
  { line, left, right }: Pick<Header, 'line' | 'left' | 'right'>,
): Field[] {
  return sequence(left, right).map((column) => fieldAt(sheet, line, column))
}

export function recogniseHeader(candidate: HeaderCandidate): Header | null {
  const { sheet, line, left, right } = candidate
  const headings = headingsOf(sheet, candidate).filter(({ text }) => text !== '')
  const kinds = headings.map(({ text }) => headingKind(text))
  const columnOf = (kind: string): number => headings[kinds.findIndex((found) => found === kind)].column
  const header = (shape: TableShape, labelColumn: number): Header => ({
    shape,
    line,
    left: labelColumn > 0 ? Math.min(left, labelColumn) : left,
    right,
    labelColumn,
  })
  const keys = ['year', 'age', 'cohort'].filter((kind) => kinds.some((found) => found === kind))
  const wide = recogniseWide(candidate, headings)
  if (wide) return header(wide.shape, wide.labelColumn)
  if (headings.some(({ text }) => isNumeral(text)) || keys.length === 0 || headings.length < 2) return null
  return header(keys.length === 1 && keys[0] !== 'age' ? 'yearly' : 'long', columnOf(keys[0]))
}

type Wide = Pick<Header, 'shape' | 'labelColumn'>

function recogniseWide(candidate: HeaderCandidate, headings: Field[]): Wide | null {
  const yearLike = headings.filter(({ text }) => isCalendarYear(text))
  const ages = headings.filter(({ text }) => isAgeLabel(text) || parseCohortLabel(text) !== null)
  const years = yearLike.length >= ages.length ? yearLike : []
  const labels = years.length > 0 ? years : ages
  const strays = headings.filter(({ text }) => isNumeral(text)).length > labels.length
  if (labels.length === 0 || strays) return null

  const labelled = new Set(labels)
  const named = headings.filter((field) => !labelled.has(field))
  const corner = (kinds: string[]): Field | undefined =>
    named.find(({ text }) => kinds.includes(cornerKinds(text)[0] ?? ''))
  const keyed = corner(years.length > 0 ? ['age', 'cohort'] : ['year', 'cohort']) ?? corner(['year', 'age'])
  const isLongHeader =
    named.filter(({ text }) => ['year', 'age', 'cohort'].includes(headingKind(text) ?? '')).length > 1
  if (isLongHeader && labels.length < 3) return null
  const isOneLabel = labels.length > 1 && new Set(labels.map(({ text }) => text)).size === 1
  if (isOneLabel || (!keyed && !isRun(labels))) return null

  // The row labels are in the column headed for them, or else in the nearest column on either side that holds
  // labels.
  const [first, last] = [labels[0].column, labels[labels.length - 1].column]
  const beside = [
    ...sequence(Math.max(candidate.left - 1, 1), first - 1)
      .reverse()
      .slice(0, 6),
    last + 1,
  ]
  const columns = keyed ? [keyed.column, ...beside] : beside.filter((column) => column <= candidate.right)
  const columnWith = (test: (text: string) => boolean): number | undefined =>
    columns.find((column) => isMostly(candidate, column, test))
  const yearColumn = columnWith(isCalendarYear)
  const [rowKind] = cornerKinds(keyed?.text ?? '')

  if (years.length > 0) {
    const ageColumn =
      keyed && !isMostly(candidate, keyed.column, isAgeLabel) ? undefined : columnWith(isAgeLabel)
    if (labels.length === 1 && rowKind !== 'age') return null
    if (rowKind === 'cohort' || (rowKind === 'age' && yearColumn !== keyed?.column)) {
      return { shape: 'years-across', labelColumn: keyed?.column ?? 0 }
    }
    if (ageColumn) return { shape: 'years-across', labelColumn: ageColumn }
    if (!yearColumn || (!keyed && candidate.isInTable)) return null
    return { shape: keyed ? 'years-down' : 'grid', labelColumn: yearColumn }
  }
  if (keyed && rowKind !== 'age') return { shape: 'years-down', labelColumn: keyed.column }
  if (yearColumn) return { shape: 'years-down', labelColumn: yearColumn }
  if (candidate.isInTable || !isMostly(candidate, first, isNumeral)) return null
  const counter = candidate.below.length > 1 ? columnWith((text) => parseYear(text) !== null) : undefined
  return counter ? { shape: 'grid', labelColumn: counter } : { shape: 'one-row', labelColumn: 0 }
}

/**
 * Whether the labels count up or down by one, allowing for a gap or a typing error. A single label must hold a
 * word, as "age3" does.
 */
function isRun(labels: Field[]): boolean {
  const values = labels.map(
    ({ text }) => parseYear(text) ?? parseAge(text)?.age ?? parseCohortLabel(text) ?? 0,
  )
  if (values.length === 1) return /^\p{L}{3}/u.test(labels[0].text)
  const steps = values.slice(1).map((value, at) => value - values[at])
  const isSteady = steps.every((step) => step > 0 && step <= 5) && values[0] >= 1000 && values.length > 3
  return isSteady || steps.filter((step) => Math.abs(step) === 1).length > 0.6 * steps.length
}

function isMostly(
  { sheet, below }: HeaderCandidate,
  column: number,
  test: (text: string) => boolean,
): boolean {
  const texts = below.map((line) => textAt(sheet, line, column)).filter((text) => /\d/.test(text))
  return texts.slice(0, 2).some(test) && texts.filter(test).length >= texts.length / 2
}
