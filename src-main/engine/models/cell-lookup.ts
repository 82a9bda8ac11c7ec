import { describePlace } from '@shared/stock/messages'
import { placeOf, type AgeTable, type Cell } from '@shared/stock/stock'
import type { RuleLog } from './rule-log'

/** A table's cells by year and age. A cell given twice is refused. */
export class CellLookup {
  private readonly cells = new Map<string, Cell>()

  constructor(table: AgeTable, subject: string, log: RuleLog) {
    for (const cell of table.cells) {
      const earlier = this.at(cell.year, cell.age)
      if (!earlier) {
        this.cells.set(`${cell.year} ${cell.age}`, cell)
        continue
      }
      const label = table.axis === 'age' ? cell.age : cell.year - cell.age
      log.refuse({
        code: 'duplicate-cell',
        place: placeOf(table, cell),
        cause: `${subject} is given twice for ${cell.year}, ${table.axis} ${label}; the first is at ${describePlace(placeOf(table, earlier))}.`,
        remedy: 'Remove one of them.',
      })
    }
  }

  at(year: number, age: number): Cell | undefined {
    return this.cells.get(`${year} ${age}`)
  }
}
