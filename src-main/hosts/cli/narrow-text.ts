/** A view as text that never passes a given width, however many columns its tables have. */
import { extent, range } from '@shared/numbers'
import { sum } from '@shared/statistics'
import { columnGroups, formatCell } from '@shared/views/table-text'
import type { Section, Table, View, ViewNode } from '@shared/views/tree'
import { GAP, viewText } from './view-text'

/** A column is not squeezed below this, which holds a number or an interval whole. */
const MIN_COLUMN_WIDTH = 18

/** The columns after the first, packed into as few panels as fit. A group stays together if it can. */
function panelColumns({ columns, rows }: Table, width: number): number[][] {
  const needs = columns.map((column, index) => {
    const lengths = rows.map((row) => formatCell(row[index], column).length)
    return GAP.length + Math.min(extent([column.title.length, ...lengths])[1], MIN_COLUMN_WIDTH)
  })
  const fits = (indices: number[]): boolean => needs[0] + sum(indices.map((index) => needs[index])) <= width
  let next = 1
  const units = columnGroups(columns.slice(1)).flatMap(({ title, span }) => {
    const group = range(span).map(() => next++)
    return title !== '' && fits(group) ? [group] : group.map((index) => [index])
  })
  const panels: number[][] = [[]]
  for (const unit of units) {
    const last = panels[panels.length - 1]
    if (last.length === 0 || fits([...last, ...unit])) last.push(...unit)
    else panels.push(unit)
  }
  return panels
}

/** Each panel repeats the first column, and drops the rows for which it has nothing. */
function panelsOf(table: Table, width: number): Table[] {
  return panelColumns(table, width).map((indices, panel, { length }) => {
    const of = <Item>(items: Item[]): Item[] => [0, ...indices].map((index) => items[index])
    const hasValues = (row: Table['rows'][number]): boolean =>
      panel === 0 || indices.some((index) => (row[index] ?? '') !== '')
    return {
      ...table,
      title: panel === 0 ? table.title : `${table.title} (continued)`,
      caveat: panel === 0 ? table.caveat : undefined,
      caption: panel === length - 1 ? table.caption : undefined,
      columns: of(table.columns).map((column) => ({ ...column, wraps: true })),
      rows: table.rows.filter(hasValues).map(of),
    }
  })
}

function withPanels(section: Section, width: number): Section {
  const children = section.children.flatMap((node): ViewNode[] => {
    if (node.kind === 'section') return [withPanels(node, width)]
    return node.kind === 'table' && !node.detail ? panelsOf(node, width) : [node]
  })
  return { ...section, children }
}

export function narrowText(view: View, width: number): string {
  const text = viewText({ ...view, sections: view.sections.map((one) => withPanels(one, width)) }, width)
  // What is still too long has no space to break at, as a long name may not.
  return text.replace(new RegExp(`.{${width}}(?=.)`, 'gu'), '$&\n')
}
