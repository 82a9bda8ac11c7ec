import type { LoadChoices } from '@shared/stock/loading'
import { BIOLOGY_TABLES, type AgeTable, type Stock } from '@shared/stock/stock'
import { spanOf } from '@shared/stock/summary'
import { findTable, tableNoun } from '@shared/stock/tables'
import { counted, quoted, type ReadLog } from '../read-log'
import { isWithinLimit } from '../size-limits'

type Edit = NonNullable<LoadChoices['edits']>[number]

const MAX_LISTED = 3

/** Replaces values that were read, or adds cells that the files leave out. A later edit wins. */
export function applyEdits(stock: Stock, edits: Edit[], log: ReadLog): void {
  if (edits.length === 0) return
  const changes: string[] = []
  // An ASAP3 file can give one table two roles, and an edit is to one of them.
  for (const key of BIOLOGY_TABLES) if (stock.biology?.[key]) stock.biology[key] = { ...stock.biology[key] }
  for (const [table, own] of Map.groupBy(edits, (edit) => findTable(stock, edit) ?? edit.table)) {
    if (typeof table === 'string') noteLackOfTable(stock, own[0], log)
    else {
      changes.push(...describeEdits(table, own))
      editTable(table, own, log)
    }
  }
  const listed = [...changes.slice(0, MAX_LISTED), ...(edits.length > MAX_LISTED ? ['and more'] : [])].join(
    '; ',
  )
  log.inform('values-edited', `${counted(edits.length, 'value')} edited by hand${listed && `: ${listed}`}.`)
}

/** Describes the first few edits beside the file's own values, which may have changed since they were made. */
function describeEdits({ source, cells }: AgeTable, edits: Edit[]): string[] {
  const shown = (value: number | null = null): string =>
    value === null ? 'no value' : `${Number(value.toPrecision(12))}`
  return edits.slice(0, MAX_LISTED).map(({ year, age, value }) => {
    const own = cells.find((cell) => cell.year === year && cell.age === age)
    return `${shown(value)} in ${year} at age ${age}, where ${source.file} gives ${shown(own?.value)}`
  })
}

function noteLackOfTable(stock: Stock, edit: Edit, log: ReadLog): void {
  const subject =
    edit.table === 'survey' ? `survey ${quoted(edit.survey)}` : `table of ${tableNoun(edit.table)}`
  const cause = `A value is edited for ${edit.year}, age ${edit.age}, but there is no ${subject}.`
  // One number given for mortality replaces its table, so edits to that table are ignored and not refused.
  if (edit.table === 'survey' || (edit.table === 'mortality' && stock.mortality === null))
    log.refuse({ code: 'unknown-table', cause, remedy: 'Undo the edit.' })
  // The lack of weights or maturity must not stop the cohort model.
  else if (edit.table !== 'mortality')
    log.warn('edit-unused', `${cause} The edit is kept, and applies again if you add that table.`)
}

function editTable(table: AgeTable, edits: Edit[], log: ReadLog): void {
  const cells = new Map(table.cells.map((cell) => [`${cell.year} ${cell.age}`, cell]))
  for (const { year, age, value } of edits) {
    const cell = { ...cells.get(`${year} ${age}`), year, age, value }
    delete cell.written
    cells.set(`${year} ${age}`, cell)
  }
  table.cells = [...cells.values()].sort((a, b) => a.year - b.year || a.age - b.age)
  isWithinLimit('years', spanOf(table.cells.map(({ year }) => year)), table.source, log)
  if (table.axis === 'age')
    isWithinLimit('ages', spanOf(table.cells.map(({ age }) => age)), table.source, log)
}
