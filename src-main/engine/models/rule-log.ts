import { runsOf } from '@shared/settings/option-text'
import type { Notice, Problem } from '@shared/stock/messages'
import { placeOf, type AgeTable, type Cell, type TableRef } from '@shared/stock/stock'

type Position = Omit<Cell, 'value'>

const MAX_RUNS_NAMED = 6

/** Collects what the data rules drop, change or refuse, in words that name the cells. */
export class RuleLog {
  readonly notices: Notice[] = []
  readonly problems: Problem[] = []

  refuse(problem: Problem): void {
    this.problems.push(problem)
  }

  note(notice: Notice): void {
    this.notices.push(notice)
  }

  /** Leaves a notice if there are any cells. Their count and description end the sentence that `lead` starts. */
  noteCells(code: string, ref: TableRef, table: AgeTable, cells: Position[], lead: () => string): void {
    if (cells.length === 0) return
    this.note({
      code,
      severity: 'info',
      message: `${lead()} ${this.describeCells(table, cells)}.`,
      cells: cells.map((cell) => ({ ...ref, year: cell.year, age: cell.age, place: placeOf(table, cell) })),
    })
  }

  /** As in "12 cells (years 1988-1990, 1995; ages 2-4)". */
  describeCells({ axis }: AgeTable, cells: Position[]): string {
    const years = [...new Set(cells.map((cell) => cell.year))]
    const labels = [...new Set(cells.map((cell) => (axis === 'age' ? cell.age : cell.year - cell.age)))]
    const named = (noun: string, values: number[]): string =>
      `${noun}${values.length > 1 ? 's' : ''} ${this.describeRuns(values)}`
    return `${cells.length} ${cells.length > 1 ? 'cells' : 'cell'} (${named('year', years)}; ${named(axis, labels)})`
  }

  /** Distinct whole numbers as ranges: "1988-1990, 1995". */
  describeRuns(values: number[]): string {
    const texts = runsOf(values).map(([first, last]) => (first === last ? `${first}` : `${first}-${last}`))
    if (texts.length > MAX_RUNS_NAMED)
      texts.splice(MAX_RUNS_NAMED - 2, texts.length - MAX_RUNS_NAMED + 1, '…')
    return texts.join(', ')
  }
}
