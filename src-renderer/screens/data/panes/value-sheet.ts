/** One table of the stock as a year-by-age sheet, with what the notices and the user's edits say of each cell. */
import { extent } from '@shared/numbers'
import type { Notice } from '@shared/stock/messages'
import type { CellRef } from '@shared/stock/stock'
import { holdsShares } from '@shared/stock/tables'
import { dropsCells } from '@shared/views/data/cohort-rules'
import { tableKey, type CellEdit } from '../draft'
import { countUp, type GridEntry, type GridSheet, type SheetCell, type GridPosition } from '../grid/sheet'
import type { NamedTable } from '../tables'
import { readTypedValue } from './typed-value'

export interface ValueSheet extends GridSheet {
  refAt: (position: GridPosition) => CellRef
  positionOf: (cell: CellRef) => GridPosition | undefined
  nameOf: (position: GridPosition) => string
  noticesAt: (position: GridPosition) => Notice[]
}

const SHOWN_DIGITS = 6

type YearAndAge = Pick<CellRef, 'year' | 'age'>
const keyOf = ({ year, age }: YearAndAge): string => `${year} ${age}`

function span(values: number[]): number[] {
  return values.length === 0 ? [] : countUp(...extent(values))
}

function shorten(value: number | null): string {
  if (value === null) return '–'
  return String(
    Math.abs(value) >= 10 ** SHOWN_DIGITS ? Math.round(value) : Number(value.toPrecision(SHOWN_DIGITS)),
  )
}

export function valueSheet(
  { key, ref, table }: NamedTable,
  edits: CellEdit[],
  notices: Notice[],
  lit?: Notice,
): ValueSheet {
  const here = <Item extends CellRef>(cells: Item[] = []): Item[] =>
    cells.filter((cell) => tableKey(cell) === key)
  const isLeftOut = 'leftOut' in table
  const byAge = table.axis === 'age'
  const labelOf = ({ year, age }: YearAndAge): number => (byAge ? age : year - age)
  const cells = [...table.cells, ...here(edits)]
  const years = span(cells.map(({ year }) => year))
  const labels = span(cells.map(labelOf))
  const values = new Map(cells.map((cell) => [keyOf(cell), cell.value]))
  const edited = new Set(here(edits).map(keyOf))
  const noticed = notices.map((notice) => ({ notice, keys: new Set(here(notice.cells).map(keyOf)) }))
  const width = cells.reduce((widest, { value }) => Math.max(widest, shorten(value).length), 4)

  function refAt({ row, column }: GridPosition): CellRef {
    const [year, label] = [years[0] + row, labels[0] + column]
    return { ...ref, year, age: byAge ? label : year - label }
  }

  function noticesAt(position: GridPosition): Notice[] {
    return noticed.filter(({ keys }) => keys.has(keyOf(refAt(position)))).map(({ notice }) => notice)
  }

  function cellAt(position: GridPosition): SheetCell {
    const value = values.get(keyOf(refAt(position))) ?? null
    const about = noticesAt(position)
    const marks = {
      blank: value === null,
      zero: value === 0,
      edited: edited.has(keyOf(refAt(position))),
      dropped: isLeftOut || about.some(dropsCells),
      suspect: about.some(({ severity }) => severity === 'warning'),
      noted: about.some(({ message }) => message === lit?.message),
    }
    return { text: String(value ?? ''), shown: shorten(value), marks }
  }

  function columnTitle(label: number): string {
    if (!byAge) return `Cohort ${label}`
    return label < 0 ? 'Biomass' : `Age ${label}${label === table.plusAge ? '+' : ''}`
  }

  return {
    corner: 'Year',
    rowCount: years.length,
    rowTitle: (row) => String(years[row]),
    columns: labels.map((label) => ({ title: columnTitle(label), width })),
    cellAt,
    refAt,
    noticesAt,
    nameOf: ({ row, column }) => `${years[row]}, ${columnTitle(labels[column]).toLowerCase()}`,
    positionOf(cell) {
      const position = { row: years.indexOf(cell.year), column: labels.indexOf(labelOf(cell)) }
      return tableKey(cell) === key && position.row >= 0 && position.column >= 0 ? position : undefined
    },
  }
}

/** The edits that typed or pasted entries ask for. One bad entry stops them all, so a paste is never half done. */
export function editsFrom(
  sheet: ValueSheet,
  entries: GridEntry[],
): { edits: CellEdit[] } | { fault: string } {
  if (entries.some(({ row, column }) => row >= sheet.rowCount || column >= sheet.columns.length)) {
    return {
      fault: 'The pasted block runs past the edge of the table. Leave out its headings, or start further up.',
    }
  }
  const edits: CellEdit[] = []
  for (const entry of entries) {
    const before = sheet.cellAt(entry).text
    if (entry.text === before) continue
    const typed = readTypedValue(entry.text)
    if ('fault' in typed) return { fault: `${sheet.nameOf(entry)}: ${typed.fault}` }
    if (holdsShares(sheet.refAt(entry)) && (typed.value ?? 0) > 1)
      return {
        fault: `${sheet.nameOf(entry)}: ${entry.text.trim()} is above 1. Give a share from 0 to 1, and not a percentage.`,
      }
    if (String(typed.value ?? '') !== before) edits.push({ ...sheet.refAt(entry), value: typed.value })
  }
  return { edits }
}
