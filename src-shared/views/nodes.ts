/** Short ways to build and walk a view tree. */
import { extent } from '../numbers'
import type { Axis, Paragraph, Section, Table, View, ViewNode } from './tree'

export function section(id: string, title: string, children: ViewNode[]): Section {
  return { kind: 'section', id, title, children }
}

export function paragraph(text: string, style?: Paragraph['style']): Paragraph {
  return { kind: 'paragraph', text, style }
}

/** An axis of years or ages, with room around the outermost. */
export function wholeAxis(label: string, values: number[], margin = 0.8): Axis {
  if (values.length === 0) return { label, whole: true }
  const [low, high] = extent(values)
  return { label, whole: true, min: low - margin, max: high + margin }
}

/** An axis whose values 0, 1, 2 and so on stand for these names. */
export function namedAxis(label: string, names: string[], margin = 0.6): Axis {
  return { label, names, min: -margin, max: names.length - 1 + margin }
}

/** A logarithmic axis that fits its values, which must be positive. */
export function logAxis(label: string, values: number[]): Axis {
  if (values.length === 0) return { label, log: true }
  const [low, high] = extent(values)
  return { label, log: true, min: low / 1.3, max: high * 1.3 }
}

/** Puts a caveat on every table and figure, or on each by its id, so that none can travel without it. */
export function withCaveat(
  parent: Section,
  caveat: string | undefined | ((id: string) => string | undefined),
): Section {
  if (caveat === undefined) return parent
  const children = parent.children.map((node) => {
    if (node.kind === 'section') return withCaveat(node, caveat)
    if (node.kind !== 'table' && node.kind !== 'figure') return node
    const text = typeof caveat === 'string' ? caveat : caveat(node.id)
    return text === undefined ? node : { ...node, caveat: text }
  })
  return { ...parent, children }
}

export function withoutBlankColumns(table: Table): Table {
  const used = table.columns.map((_column, index) => table.rows.some((row) => row[index] !== ''))
  const isUsed = (_value: unknown, index: number): boolean => used[index]
  return {
    ...table,
    columns: table.columns.filter(isUsed),
    rows: table.rows.map((row) => row.filter(isUsed)),
  }
}

/** Every node below these, sections included, in reading order. */
export function allNodes(nodes: ViewNode[]): ViewNode[] {
  return nodes.flatMap((node) => (node.kind === 'section' ? [node, ...allNodes(node.children)] : [node]))
}

/** A view that is one bare table. `wrapping` are the titles of the columns that a terminal may wrap. */
export function tableView(titles: string[], rows: Table['rows'], wrapping: string[] = []): View {
  const columns = titles.map((title) => ({ title, ...(wrapping.includes(title) && { wraps: true }) }))
  return {
    title: '',
    sections: [section('list', '', [{ kind: 'table', id: 'list', title: '', columns, rows }])],
  }
}
